// Something goes wrong at the k-th opportunity, for every k; calls come in any order.
#include <malloc.h>

#include "stress/rounds.h"
#include "support/methods.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Faults);

enum class Fault { refusal, nan, infinite, exception, stop };

void expect_outcome(Client& client, Fault fault, weir_status status) {
  if (fault == Fault::exception) {
    EXPECT_EQ(status, WEIR_CALLBACK_THREW);
    EXPECT_EQ(client.x, client.problem.start);
  } else if (fault == Fault::stop && status == WEIR_STOPPED) {
    EXPECT_TRUE(is_consistent(client.problem, client.answer()));
  } else {
    ASSERT_EQ(status, WEIR_OK) << client.error();
    EXPECT_TRUE(is_kkt_point(client.problem, client.answer()));
  }
}

TEST_P(Faults, InAnyOneCallAreSurvivedOrReported) {
  Client client = client_for(typical());
  ASSERT_TRUE(client.solves());
  const std::vector<Call> clean = client.calls;
  for (const Fault fault :
       {Fault::refusal, Fault::nan, Fault::infinite, Fault::exception, Fault::stop}) {
    for (size_t k = 1; k <= clean.size(); ++k) {
      SCOPED_TRACE(testing::Message() << "fault " << static_cast<int>(fault) << " in call " << k);
      client.intercept = [&](Callback, const double*, std::span<double> values) {
        if (client.calls.size() != k) return true;
        if (fault == Fault::exception) throw std::runtime_error("planted");
        if (fault == Fault::stop) weir_stop(client.handle());
        if (fault == Fault::nan || fault == Fault::infinite)
          values[0] = fault == Fault::nan ? not_a_number : infinity;
        return fault != Fault::refusal;
      };
      expect_outcome(client, fault, client.solve());
    }
  }
  client.intercept = nullptr;
  ASSERT_TRUE(client.solves());
  EXPECT_TRUE(client.calls == clean) << "the handle remembers a fault";
}

// Any one call, with arguments that are sometimes wrong. Returns whether it would change the
// handle.
bool random_call(Client& client, std::mt19937& engine, weir_status& status) {
  weir_problem* p = client.handle();
  Numbers numbers(8);
  for (double& number : numbers) number = engine() % 20 == 0 ? not_a_number : draw(engine, -1, 6);
  double* array = engine() % 4 == 0 ? nullptr : numbers.data();
  constexpr const char* settings[][2] = {{"warm_start_init_point", "yes"},
                                         {"maximize", "yes"},
                                         {"max_iter", "3"},
                                         {"hessian_approximation", "limited-memory"},
                                         {"method", "auto"},
                                         {"method", "interior-point"},
                                         {"method", "none"},
                                         {"limited_memory_max_history", "2"},
                                         {"jacobian_approximation", "finite-difference-values"}};
  const auto& [name, value] = settings[engine() % std::size(settings)];
  const std::function<weir_status()> calls[] = {
      [&] { return weir_get_variables(p, array); },
      [&] { return weir_get_multipliers(p, array, array, array); },
      [&] { return weir_get_array(p, "variable_scaling", 4, array); },
      [&] { return weir_get_value(p, "seconds", array); },
      [&] { return weir_stop(p); },
      [&] { return weir_set_variable_bounds(p, array, engine() % 2 == 0 ? array : nullptr); },
      [&] { return weir_set_constraint_bounds(p, array, engine() % 2 == 0 ? array : nullptr); },
      [&] { return weir_set_hessian(p, nullptr, 0); },
      [&] {
        return weir_set_hessian(p, Functions::hessian,
                                static_cast<int>(client.hessian_pattern.size()));
      },
      [&] { return weir_set_objective(p, Functions::objective, nullptr); },
      [&] { return weir_set_scaling(p, 2, array, array); },
      [&] { return weir_set_multipliers(p, array, array, nullptr); },
      [&, name = name, value = value] { return weir_set_option_string(p, name, value); },
      [&] { return weir_check_derivatives(p, array, static_cast<Functions*>(&client)); },
      [&] { return weir_solve(p, array, static_cast<Functions*>(&client)); },
      [&] { return weir_solve(p, array, static_cast<Functions*>(&client)); },
  };
  constexpr size_t first_change = 5;
  const size_t chosen = engine() % std::size(calls);
  status = calls[chosen]();
  return chosen >= first_change;
}

TEST_P(Faults, CallsInAnyOrderLeaveTheHandleUsable) {
  for (int seed = 0; seed < rounds(10); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 engine(seed);
    Client client = client_for(typical());
    client.recording = false;
    client.capture_log();
    client.set("max_iter", "40");
    client.intercept = [&](Callback, const double*, std::span<double>) {
      weir_status status = WEIR_OK;
      if (engine() % 16 == 0 && random_call(client, engine, status)) {
        EXPECT_EQ(status, WEIR_BUSY);
      }
      return true;
    };
    for (int call = 0; call < 40; ++call) {
      weir_status status = WEIR_OK;
      random_call(client, engine, status);
      ASSERT_TRUE(status != WEIR_INTERNAL_ERROR && status != WEIR_BUSY) << client.error();
    }
    client.intercept = nullptr;
    for (int k = 0; const char* name = weir_option_name(k); ++k)
      client.set(name, weir_option_info(name, "default"));
    client.update_bounds();
    const Numbers none(8, 0);
    weir_set_scaling(client.handle(), 0, nullptr, nullptr);
    weir_set_multipliers(client.handle(), none.data(), nullptr, nullptr);
    weir_set_objective(client.handle(), Functions::objective, Functions::gradient);
    EXPECT_TRUE(client.solves());
  }
}

// A leak of one block a cycle would come to megabytes.
TEST(Cycles, OfCreateSolveAndFreeKeepMemoryFlat) {
  const auto objective = [](int, const double* x, int, double* value, void*) {
    return *value = (x[0] - 1) * (x[0] - 1), 1;
  };
  const auto gradient = [](int, const double* x, int, double* values, void*) {
    return values[0] = 2 * (x[0] - 1), 1;
  };
  const auto in_use = [] { return static_cast<long>(mallinfo2().uordblks); };
  long early = 0;
  for (int cycle = 0; cycle < 100000; ++cycle) {
    const Handle handle = create(1, 0);
    double x = 0;
    weir_set_objective(handle.get(), objective, gradient);
    ASSERT_EQ(weir_solve(handle.get(), &x, nullptr), WEIR_OK);
    if (cycle == 100) early = in_use();
    if (early == 0 && cycle == 100)
      GTEST_SKIP() << "a sanitizer has replaced malloc, and looks for leaks itself";
  }
  EXPECT_LT(in_use() - early, 50000);
}

}  // namespace
}  // namespace weir::test
