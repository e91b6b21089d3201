// The native methods of org.corelax.Natives for edits and results. Here and in the other files, the Java side has
// checked for null arrays and for their lengths.
#include "marshal.h"

NATIVE(jbyteArray, version)(STATIC_PARAMETERS) { return new_bytes(env, corelax_version()); }

NATIVE(jint, optionCount)(STATIC_PARAMETERS) { return (jint)corelax_option_count(); }

NATIVE(jint, statisticCount)(STATIC_PARAMETERS) { return (jint)corelax_statistic_count(); }

NATIVE(jlong, create)(STATIC_PARAMETERS) {
  corelax_solver *solver = corelax_new();
  succeeds((Call){env, natives, solver}, solver ? CORELAX_OK : CORELAX_ERROR_MEMORY);
  return (intptr_t)solver;
}

NATIVE(void, free)(PARAMETERS) { succeeds(CALL, corelax_free(SOLVER)); }

NATIVE(void, addClause)(PARAMETERS, jintArray literals, jint count) {
  WITH(Int, c_literals, literals) succeeds(CALL, corelax_add_clause(SOLVER, c_literals, count));
}

NATIVE(void, addClauses)(PARAMETERS, jintArray literals, jint count) {
  WITH(Int, c_literals, literals) succeeds(CALL, corelax_add_clauses(SOLVER, c_literals, count));
}

NATIVE(void, addLinear)(PARAMETERS, jlongArray coefficients, jintArray literals, jint count, jint relation,
                        jlong bound) {
  WITH(Long, c_coefficients, coefficients)
    WITH(Int, c_literals, literals)
      succeeds(CALL, corelax_add_linear(SOLVER, c_coefficients, c_literals, count, relation, bound));
}

NATIVE(jlong, addSoftClause)(PARAMETERS, jintArray literals, jint count, jlong weight) {
  uint64_t result = 0;
  WITH(Int, c_literals, literals) succeeds(CALL, corelax_add_soft_clause(SOLVER, c_literals, count, weight, &result));
  return (jlong)result;
}

NATIVE(jlong, addSoftClauses)(PARAMETERS, jintArray literals, jint count, jlongArray weights, jint clauses) {
  uint64_t result = 0;
  WITH(Int, c_literals, literals)
    WITH(Long, c_weights, weights)
      succeeds(CALL, corelax_add_soft_clauses(SOLVER, c_literals, count, c_weights, clauses, &result));
  return (jlong)result;
}

NATIVE(jlong, addSoftLinear)(PARAMETERS, jlongArray coefficients, jintArray literals, jint count, jint relation,
                             jlong bound, jlong weight) {
  uint64_t result = 0;
  WITH(Long, c_coefficients, coefficients)
    WITH(Int, c_literals, literals)
      succeeds(CALL,
               corelax_add_soft_linear(SOLVER, c_coefficients, c_literals, count, relation, bound, weight, &result));
  return (jlong)result;
}

NATIVE(jint, newVariable)(PARAMETERS, jbyteArray name) {
  int32_t result = 0;
  if (!name) return succeeds(CALL, corelax_new_variable(SOLVER, NULL, &result)), result;
  WITH(Byte, c_name, name) succeeds(CALL, corelax_new_variable(SOLVER, c_name, &result));
  return result;
}

// With a name the constraint is removable, with a weight it is soft, and with neither it is hard.
NATIVE(jlong, add)(PARAMETERS, jlongArray coefficients, jintArray literals, jint count, jint relation, jlong bound,
                   jlong upper_bound, jint equivalent_to, jint enforced_by, jbyteArray name, jlong weight) {
  uint64_t id = 0;
  WITH(Long, c_coefficients, coefficients)
    WITH(Int, c_literals, literals) {
      corelax_constraint parts = {c_literals, count,       c_coefficients, relation,
                                  bound,      upper_bound, equivalent_to,  enforced_by};
      if (name) {
        WITH(Byte, c_name, name) succeeds(CALL, corelax_add_removable(SOLVER, &parts, c_name, &id));
      } else {
        succeeds(CALL, weight < 0 ? corelax_add(SOLVER, &parts) : corelax_add_soft(SOLVER, &parts, weight, &id));
      }
    }
  return (jlong)id;
}

NATIVE(void, remove)(PARAMETERS, jlong id) { succeeds(CALL, corelax_remove(SOLVER, id)); }

NATIVE(jbyteArray, constraintName)(PARAMETERS, jlong id) {
  const char *result;
  return succeeds(CALL, corelax_constraint_name(SOLVER, id, &result)) ? new_bytes(env, result) : NULL;
}

NATIVE(void, streamLiteral)(PARAMETERS, jint literal) { succeeds(CALL, corelax_stream_literal(SOLVER, literal)); }

NATIVE(void, streamTerm)(PARAMETERS, jlong coefficient, jint literal) {
  succeeds(CALL, corelax_stream_term(SOLVER, coefficient, literal));
}

NATIVE(void, streamDiscard)(PARAMETERS) { succeeds(CALL, corelax_stream_discard(SOLVER)); }

NATIVE(void, endClause)(PARAMETERS) { succeeds(CALL, corelax_end_clause(SOLVER)); }

NATIVE(void, endLinear)(PARAMETERS, jint relation, jlong bound) {
  succeeds(CALL, corelax_end_linear(SOLVER, relation, bound));
}

NATIVE(jlong, endSoftClause)(PARAMETERS, jlong weight) {
  uint64_t result = 0;
  succeeds(CALL, corelax_end_soft_clause(SOLVER, weight, &result));
  return (jlong)result;
}

NATIVE(jlong, endSoftLinear)(PARAMETERS, jint relation, jlong bound, jlong weight) {
  uint64_t result = 0;
  succeeds(CALL, corelax_end_soft_linear(SOLVER, relation, bound, weight, &result));
  return (jlong)result;
}

NATIVE(void, setWeight)(PARAMETERS, jlong id, jlong weight) { succeeds(CALL, corelax_set_weight(SOLVER, id, weight)); }

NATIVE(jlong, getWeight)(PARAMETERS, jlong id) {
  uint64_t result = 0;
  succeeds(CALL, corelax_get_weight(SOLVER, id, &result));
  return (jlong)result;
}

NATIVE(void, setObjective)(PARAMETERS, jlongArray coefficients, jintArray literals, jint count, jlong offset) {
  WITH(Long, c_coefficients, coefficients)
    WITH(Int, c_literals, literals)
      succeeds(CALL, corelax_set_objective(SOLVER, c_coefficients, c_literals, count, offset));
}

NATIVE(void, maximize)(PARAMETERS, jlongArray coefficients, jintArray literals, jint count, jlong offset) {
  WITH(Long, c_coefficients, coefficients)
    WITH(Int, c_literals, literals) succeeds(CALL, corelax_maximize(SOLVER, c_coefficients, c_literals, count, offset));
}

NATIVE(void, setLiteralCost)(PARAMETERS, jint literal, jlong cost) {
  succeeds(CALL, corelax_set_literal_cost(SOLVER, literal, cost));
}

NATIVE(void, push)(PARAMETERS) { succeeds(CALL, corelax_push(SOLVER)); }

NATIVE(void, pop)(PARAMETERS) { succeeds(CALL, corelax_pop(SOLVER)); }

NATIVE(jint, scopeDepth)(PARAMETERS) {
  size_t result = 0;
  succeeds(CALL, corelax_scope_depth(SOLVER, &result));
  return (jint)result;
}

NATIVE(void, assume)(PARAMETERS, jint literal) { succeeds(CALL, corelax_assume(SOLVER, literal)); }

NATIVE(void, assumeSoft)(PARAMETERS, jlong id) { succeeds(CALL, corelax_assume_soft(SOLVER, id)); }

NATIVE(void, hint)(PARAMETERS, jint literal) { succeeds(CALL, corelax_hint(SOLVER, literal)); }

NATIVE(void, setCostLimit)(PARAMETERS, jlong limit) { succeeds(CALL, corelax_set_cost_limit(SOLVER, limit)); }

NATIVE(void, setCostLimit128)(PARAMETERS, jlong high, jlong low) {
  succeeds(CALL, corelax_set_cost_limit128(SOLVER, (corelax_int128){(uint64_t)low, high}));
}

NATIVE(void, clearCostLimit)(PARAMETERS) { succeeds(CALL, corelax_clear_cost_limit(SOLVER)); }

NATIVE(void, interrupt)(PARAMETERS) { succeeds(CALL, corelax_interrupt(SOLVER)); }

NATIVE(void, clearInterrupt)(PARAMETERS) { succeeds(CALL, corelax_clear_interrupt(SOLVER)); }

NATIVE(jboolean, value)(PARAMETERS, jint literal) {
  bool result = 0;
  succeeds(CALL, corelax_value(SOLVER, literal, &result));
  return (jboolean)result;
}

NATIVE(void, values)(PARAMETERS, jintArray literals, jint count, jbooleanArray values) {
  WITH(Int, c_literals, literals)
    FILLING(Boolean, c_values, values) succeeds(CALL, corelax_values(SOLVER, c_literals, count, c_values));
}

NATIVE(jint, valueBits)(PARAMETERS, jint first) {
  int32_t literals[32];
  bool values[32] = {0};
  uint32_t bits = 0;
  for (int i = 0; i < 32; i++) literals[i] = first + i ? first + i : 1;
  succeeds(CALL, corelax_values(SOLVER, literals, 32, values));
  for (int i = 0; i < 32; i++) bits |= (uint32_t)values[i] << i;
  return (jint)bits;
}

NATIVE(void, model)(PARAMETERS, jintArray literals, jint count) {
  FILLING(Int, c_literals, literals) succeeds(CALL, corelax_model(SOLVER, c_literals, count));
}

NATIVE(jint, maxVariable)(PARAMETERS) {
  int32_t result = 0;
  succeeds(CALL, corelax_max_variable(SOLVER, &result));
  return (jint)result;
}

NATIVE(jlong, cost)(PARAMETERS) {
  int64_t result = 0;
  succeeds(CALL, corelax_cost(SOLVER, &result));
  return (jlong)result;
}

NATIVE(jlong, lowerBound)(PARAMETERS) {
  int64_t result = 0;
  succeeds(CALL, corelax_lower_bound(SOLVER, &result));
  return (jlong)result;
}

NATIVE(jbyteArray, cost128)(PARAMETERS) {
  corelax_int128 result;
  return succeeds(CALL, corelax_cost128(SOLVER, &result)) ? new_decimal(env, result) : NULL;
}

NATIVE(jbyteArray, lowerBound128)(PARAMETERS) {
  corelax_int128 result;
  return succeeds(CALL, corelax_lower_bound128(SOLVER, &result)) ? new_decimal(env, result) : NULL;
}

NATIVE(jlongArray, violated)(PARAMETERS) {
  const uint64_t *ids;
  size_t count;
  return succeeds(CALL, corelax_violated(SOLVER, &ids, &count)) ? new_longs(env, ids, count) : NULL;
}

NATIVE(jlongArray, failedSofts)(PARAMETERS) {
  const uint64_t *ids;
  size_t count;
  return succeeds(CALL, corelax_failed_softs(SOLVER, &ids, &count)) ? new_longs(env, ids, count) : NULL;
}

NATIVE(jboolean, failed)(PARAMETERS, jint literal) {
  bool result = 0;
  succeeds(CALL, corelax_failed(SOLVER, literal, &result));
  return (jboolean)result;
}

NATIVE(jintArray, failedAssumptions)(PARAMETERS) {
  const int32_t *literals;
  size_t count;
  return succeeds(CALL, corelax_failed_assumptions(SOLVER, &literals, &count)) ? new_ints(env, literals, count) : NULL;
}

NATIVE(jlongArray, failedHards)(PARAMETERS) {
  const uint64_t *ids;
  size_t count;
  return succeeds(CALL, corelax_failed_hards(SOLVER, &ids, &count)) ? new_longs(env, ids, count) : NULL;
}

NATIVE(jintArray, changedLiterals)(PARAMETERS) {
  const int32_t *literals;
  size_t count;
  return succeeds(CALL, corelax_changed_literals(SOLVER, &literals, &count)) ? new_ints(env, literals, count) : NULL;
}

NATIVE(jintArray, trueVariables)(PARAMETERS) {
  const int32_t *variables;
  size_t count;
  return succeeds(CALL, corelax_true_variables(SOLVER, &variables, &count)) ? new_ints(env, variables, count) : NULL;
}

NATIVE(jbyteArray, objectiveValue)(PARAMETERS) {
  corelax_int128 result;
  return succeeds(CALL, corelax_objective_value(SOLVER, &result)) ? new_decimal(env, result) : NULL;
}
