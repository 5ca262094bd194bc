/* Saving a transformation that is under way, and resuming it. */
#ifndef MOLT_CORE_REWRITE_API_MODEL_CHECKPOINT_H
#define MOLT_CORE_REWRITE_API_MODEL_CHECKPOINT_H

#include "core/bsp/checkpoint/checkpoint.h"
#include "core/rewrite/api/model.h"

/*
 * `identity` comes from model_identity, just after model_begin. Resuming returns as
 * checkpoints_resume does, and refuses a checkpoint of another run with MOLT_ERROR_INPUT.
 */
struct run_identity {
    uint64_t rules, run, input;
    uint64_t order; /* of the ends of the input's references; 0 where it keeps none */
};

molt_status model_identity(molt_model *model, struct run_identity *identity);
molt_status model_save(molt_model *model, struct checkpoints *checkpoints,
                       struct run_identity identity, uint64_t steps, molt_error *error);
molt_status model_resume(molt_model *model, struct checkpoints *checkpoints,
                         struct run_identity identity, uint64_t *steps, molt_error *error);

#endif
