// Something goes wrong at the k-th opportunity, for every k; calls come in any order.
#include "stress/paths.h"
#include "stress/rounds.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(Faults);

enum class Fault { refusal, nan, infinite, exception, stop };

// Plants the fault in the requests for values from the first to the last, counted from 1.
void plant(Client& client, Fault fault, size_t first, size_t last) {
  client.intercept = [=, &client](Callback, const double*, std::span<double> values) {
    if (client.calls.size() < first || client.calls.size() > last) return true;
    if (fault == Fault::exception) throw std::runtime_error("planted");
    if (fault == Fault::stop) weir_stop(client.handle());
    if (fault == Fault::nan) values[0] = not_a_number;
    if (fault == Fault::infinite) values[0] = first % 2 == 0 ? infinity : -infinity;
    return fault != Fault::refusal;
  };
}

void expect_outcome(Client& client, Fault fault, Order order) {
  const weir_status status = client.solve();
  if (fault == Fault::exception) {
    EXPECT_EQ(status, WEIR_CALLBACK_THREW);
    EXPECT_EQ(client.x, client.problem.start);
  } else if (fault == Fault::stop && status == WEIR_STOPPED) {
    EXPECT_TRUE(client.ended_early_in_good_order());
  } else {
    ASSERT_EQ(status, WEIR_OK) << client.error();
    EXPECT_TRUE(is_kkt_point(client.problem, client.answer(), tolerance_of(order)));
  }
}

void fail_each_call(const Problem& problem, const std::string& method, Order order) {
  Client client(problem, {}, method);
  limit_to(order, client);
  ASSERT_EQ(client.solve(), WEIR_OK);
  const std::vector<Call> clean = client.calls;
  for (const Fault fault :
       {Fault::refusal, Fault::nan, Fault::infinite, Fault::exception, Fault::stop}) {
    for (size_t k = 1; k <= clean.size(); ++k) {
      SCOPED_TRACE(testing::Message() << problem.name << ", order " << static_cast<int>(order)
                                      << ", fault " << static_cast<int>(fault) << ", call " << k);
      plant(client, fault, k, k);
      expect_outcome(client, fault, order);
    }
  }
  client.intercept = nullptr;
  ASSERT_EQ(client.solve(), WEIR_OK);
  EXPECT_TRUE(client.calls == clean) << "the handle remembers a fault";
}

TEST_P(Faults, InAnyOneCallAreSurvivedOrReported) {
  for (const Problem& problem : taken_by(GetParam(), {typical(), needs_steering()})) {
    for (const Order order : all_orders) fail_each_call(problem, GetParam(), order);
  }
}

TEST_P(Faults, ThatLastFromAnyCallOnAreNamed) {
  Client client = client_for(typical());
  ASSERT_TRUE(client.solves());
  const size_t needed = client.calls.size();
  for (const Fault fault : {Fault::refusal, Fault::nan, Fault::infinite}) {
    for (size_t k = 1; k <= needed; ++k) {
      SCOPED_TRACE(testing::Message() << "fault " << static_cast<int>(fault) << ", call " << k);
      plant(client, fault, k, SIZE_MAX);
      const weir_status status = client.solve();
      if (status == WEIR_OK || status == WEIR_ACCEPTABLE) {
        EXPECT_TRUE(is_kkt_point(client.problem, client.answer(), status == WEIR_OK ? 1e-8 : 1e-6));
      } else {
        EXPECT_TRUE(client.said(status, WEIR_EVALUATION_FAILED, {"callback"}));
      }
    }
  }
}

TEST_P(Faults, InAnyCallOfTheIterationCallbackEndTheSolveThere) {
  Client client = client_for(typical());
  ASSERT_TRUE(client.solves());
  const int needed = static_cast<int>(client.value("iterations"));
  for (int k = 0; k < needed; ++k) {
    SCOPED_TRACE(k);
    client.on_iteration([&] { return client.value("iterations") < k; });
    EXPECT_EQ(client.solve(), WEIR_STOPPED);
    EXPECT_EQ(client.value("iterations"), k);
    EXPECT_TRUE(is_consistent(client.problem, client.answer()));
    client.on_iteration([&] { return client.value("iterations") < k ? true : throw 1; });
    EXPECT_TRUE(client.said(client.solve(), WEIR_CALLBACK_THREW, {"iteration"}));
    EXPECT_EQ(client.x, client.problem.start);
  }
}

TEST_P(Faults, InAnyCallOfTheLogCallbackAreReported) {
  Client client = client_for(typical());
  client.capture_log();
  ASSERT_TRUE(client.solves());
  const auto count_down = [](const char*, void* left) {
    if (--*static_cast<long*>(left) == 0) throw 1;
  };
  long left = 0;
  ASSERT_EQ(weir_set_log_callback(client.handle(), count_down, &left), WEIR_OK);
  for (long k = std::ranges::count(client.log, '\n'); k > 0; --k) {
    left = k;
    EXPECT_TRUE(client.said(client.solve(), WEIR_CALLBACK_THREW, {"log"})) << "line " << k;
    EXPECT_EQ(client.x, client.problem.start);
  }
  EXPECT_TRUE(client.solves());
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
    const auto meddle = [&](auto&&...) {
      weir_status status = WEIR_OK;
      if (engine() % 16 == 0 && random_call(client, engine, status)) {
        EXPECT_EQ(status, WEIR_BUSY);
      }
      return true;
    };
    client.intercept = meddle;
    client.on_iteration(meddle);
    for (int call = 0; call < 40; ++call) {
      weir_status status = WEIR_OK;
      random_call(client, engine, status);
      ASSERT_TRUE(status != WEIR_INTERNAL_ERROR && status != WEIR_BUSY) << client.error();
    }
    client.intercept = nullptr;
    client.on_iteration([] { return true; });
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

}  // namespace
}  // namespace weir::test
