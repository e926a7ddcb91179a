// Runs native Ipopt on a problem whose functions are JavaScript callbacks. Only the benchmark uses it.
#include <IpStdCInterface.h>
#include <IpoptConfig.h>
#include <node_api.h>
#include <string.h>

typedef struct {
  napi_env env;
  napi_value problem;
  napi_value values, derivatives, hessian;
  double *x, *constraints, *gradient, *jacobian, *multipliers, *curvatures;
  int *jacobianRows, *jacobianColumns, *hessianRows, *hessianColumns;
  double objective;
  // One callback gives the objective with the constraints, and one both first derivatives.
  int hasValues, hasDerivatives;
  int iterations;
} Bridge;

static napi_value field(Bridge *bridge, const char *name) {
  napi_value value;
  napi_get_named_property(bridge->env, bridge->problem, name, &value);
  return value;
}

static void *array(Bridge *bridge, const char *name, size_t *length) {
  void *data;
  napi_get_typedarray_info(bridge->env, field(bridge, name), NULL, length, &data, NULL, NULL);
  return data;
}

static double call(Bridge *bridge, napi_value function, double argument) {
  napi_value input, output;
  double result = 0;
  napi_create_double(bridge->env, argument, &input);
  napi_call_function(bridge->env, bridge->problem, function, 1, &input, &output);
  napi_get_value_double(bridge->env, output, &result);
  return result;
}

static void move_to(Bridge *bridge, Index n, Number *x, Bool is_new) {
  if (!is_new) return;
  memcpy(bridge->x, x, n * sizeof(double));
  bridge->hasValues = bridge->hasDerivatives = 0;
}

static Bridge *with_values(Bridge *bridge, Index n, Number *x, Bool is_new) {
  move_to(bridge, n, x, is_new);
  if (!bridge->hasValues++) bridge->objective = call(bridge, bridge->values, 0);
  return bridge;
}

static Bridge *with_derivatives(Bridge *bridge, Index n, Number *x, Bool is_new) {
  move_to(bridge, n, x, is_new);
  if (!bridge->hasDerivatives++) call(bridge, bridge->derivatives, 0);
  return bridge;
}

static Bool objective(Index n, Number *x, Bool is_new, Number *out, UserDataPtr data) {
  *out = with_values(data, n, x, is_new)->objective;
  return TRUE;
}

static Bool constraints(Index n, Number *x, Bool is_new, Index m, Number *out, UserDataPtr data) {
  memcpy(out, with_values(data, n, x, is_new)->constraints, m * sizeof(double));
  return TRUE;
}

static Bool gradient(Index n, Number *x, Bool is_new, Number *out, UserDataPtr data) {
  memcpy(out, with_derivatives(data, n, x, is_new)->gradient, n * sizeof(double));
  return TRUE;
}

static Bool jacobian(Index n, Number *x, Bool is_new, Index m, Index count, Index *rows, Index *columns,
                     Number *out, UserDataPtr data) {
  Bridge *bridge = data;
  if (out) {
    memcpy(out, with_derivatives(bridge, n, x, is_new)->jacobian, count * sizeof(double));
  } else {
    memcpy(rows, bridge->jacobianRows, count * sizeof(int));
    memcpy(columns, bridge->jacobianColumns, count * sizeof(int));
  }
  return TRUE;
}

static Bool hessian(Index n, Number *x, Bool is_new, Number weight, Index m, Number *multipliers, Bool are_new,
                    Index count, Index *rows, Index *columns, Number *out, UserDataPtr data) {
  Bridge *bridge = data;
  if (out) {
    move_to(bridge, n, x, is_new);
    memcpy(bridge->multipliers, multipliers, m * sizeof(double));
    call(bridge, bridge->hessian, weight);
    memcpy(out, bridge->curvatures, count * sizeof(double));
  } else {
    memcpy(rows, bridge->hessianRows, count * sizeof(int));
    memcpy(columns, bridge->hessianColumns, count * sizeof(int));
  }
  return TRUE;
}

static Bool count_iteration(Index mode, Index iteration, Number value, Number primal, Number dual, Number barrier,
                            Number norm, Number shift, Number dual_step, Number step, Index trials,
                            UserDataPtr data) {
  ((Bridge *)data)->iterations = iteration;
  return TRUE;
}

static napi_value solve(napi_env env, napi_callback_info info) {
  Bridge bridge = {.env = env};
  size_t argument_count = 1, n, m, jacobian_count, hessian_count;
  double tolerance;
  napi_get_cb_info(env, info, &argument_count, &bridge.problem, NULL, NULL);
  napi_get_value_double(env, field(&bridge, "tolerance"), &tolerance);
  bridge.values = field(&bridge, "values");
  bridge.derivatives = field(&bridge, "derivatives");
  bridge.hessian = field(&bridge, "hessian");
  bridge.x = array(&bridge, "x", &n);
  bridge.constraints = array(&bridge, "constraints", &m);
  bridge.gradient = array(&bridge, "gradient", NULL);
  bridge.jacobian = array(&bridge, "jacobian", &jacobian_count);
  bridge.multipliers = array(&bridge, "multipliers", NULL);
  bridge.curvatures = array(&bridge, "curvatures", &hessian_count);
  bridge.jacobianRows = array(&bridge, "jacobianRows", NULL);
  bridge.jacobianColumns = array(&bridge, "jacobianColumns", NULL);
  bridge.hessianRows = array(&bridge, "hessianRows", NULL);
  bridge.hessianColumns = array(&bridge, "hessianColumns", NULL);

  IpoptProblem ipopt = CreateIpoptProblem(n, array(&bridge, "lower", NULL), array(&bridge, "upper", NULL), m,
                                          array(&bridge, "constraintLower", NULL),
                                          array(&bridge, "constraintUpper", NULL), jacobian_count, hessian_count, 0,
                                          objective, constraints, gradient, jacobian, hessian);
  AddIpoptNumOption(ipopt, "tol", tolerance);
  AddIpoptIntOption(ipopt, "print_level", 0);
  AddIpoptStrOption(ipopt, "sb", "yes");
  SetIntermediateCallback(ipopt, count_iteration);
  double *outcome = array(&bridge, "outcome", NULL);
  outcome[0] = IpoptSolve(ipopt, array(&bridge, "start", NULL), NULL, &outcome[1], NULL, NULL, NULL, &bridge);
  outcome[2] = bridge.iterations;
  FreeIpoptProblem(ipopt);
  return NULL;
}

NAPI_MODULE_INIT() {
  napi_value function, version;
  napi_create_function(env, "solve", NAPI_AUTO_LENGTH, solve, NULL, &function);
  napi_create_string_utf8(env, IPOPT_VERSION, NAPI_AUTO_LENGTH, &version);
  napi_set_named_property(env, exports, "solve", function);
  napi_set_named_property(env, exports, "version", version);
  return exports;
}
