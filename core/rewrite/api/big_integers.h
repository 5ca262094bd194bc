/*
 * An unbounded attribute holds an integer beyond 64 bits as a string of digits. Files and listings
 * show that exactly, but an expression would take it for a text or round it, so no rule may read
 * it.
 */
#ifndef MOLT_CORE_REWRITE_API_BIG_INTEGERS_H
#define MOLT_CORE_REWRITE_API_BIG_INTEGERS_H

#include "core/rewrite/api/model.h"

/*
 * Fails with MOLT_ERROR_INPUT if the unit can reach a rule that reads an attribute in which some
 * node holds such an integer. Rules cannot store one, so one check before a run is enough. All
 * ranks call it.
 */
molt_status model_check_big_integers(molt_model *model, unsigned unit, molt_error *error);

#endif
