// Solving again after a small change, or after a solve that has nothing good to pass on.
#include "stress/paths.h"
#include "stress/rounds.h"
#include "support/allocations.h"
#include "support/tally.h"

namespace weir::test {
namespace {

WEIR_SUITE_FOR_EACH_METHOD(WarmStart);

void shift_rows(Client& client) {
  for (Row& row : client.problem.rows) row.lower += 1e-3, row.upper += 1e-3;
  client.problem.optimum = not_a_number;
  client.problem.start = client.x;
  client.update_bounds();
}

TEST_P(WarmStart, NeedsFewerIterationsThanAColdStartFromTheSamePoint) {
  double iterations[2] = {};
  for (const bool warm : {false, true}) {
    for (const char* name : {"hs040", "hs071", "hs077", "hs078", "hs100"}) {
      if (!takes(GetParam(), classic(name))) continue;
      Client client = client_for(classic(name), {.hessian = false});
      ASSERT_TRUE(client.solves());
      shift_rows(client);
      client.set("warm_start_init_point", warm ? "yes" : "no");
      EXPECT_TRUE(client.solves());
      iterations[warm ? 1 : 0] += client.value("iterations");
    }
  }
  EXPECT_LT(iterations[1], iterations[0]);
}

TEST_P(WarmStart, AllocatesNothing) {
  for (const bool hessian : {true, false}) {
    Client client = client_for(typical(), {.hessian = hessian});
    client.set("warm_start_init_point", "yes");
    ASSERT_TRUE(client.solves());
    shift_rows(client);
    client.recording = false;
    const long before = allocations();
    EXPECT_EQ(weir_solve(client.handle(), client.x.data(), static_cast<Functions*>(&client)),
              WEIR_OK);
    EXPECT_EQ(allocations(), before);
  }
}

TEST_P(WarmStart, SurvivesAVariableBecomingFixed) {
  Client client = client_for(classic("hs071"));
  client.set("warm_start_init_point", "yes");
  ASSERT_TRUE(client.solves());
  client.problem.upper[0] = 1;
  client.problem.start = client.x;
  client.update_bounds();
  EXPECT_TRUE(client.solves());
}

TEST(GivenMultipliers, ProveASolutionAtOnceAndServeOneSolve) {
  Client first(classic("hs071"));
  ASSERT_TRUE(first.solves());
  const Answer answer = first.answer();
  Client client(classic("hs071"));
  client.problem.start = answer.x;
  client.set("max_iter", "0");
  ASSERT_EQ(weir_set_multipliers(client.handle(), answer.y.data(), answer.z_lower.data(),
                                 answer.z_upper.data()),
            WEIR_OK);
  EXPECT_EQ(client.solve(), WEIR_OK);
  EXPECT_EQ(client.solve(), WEIR_ITERATION_LIMIT);
}

// Minimize weight (x - centre)^4 - slope x + (y - target)^2, perhaps subject to y^2 <= room.
struct QuarticModel {
  Problem problem() const {
    Problem result{.objective =
                       [*this](X x) {
                         return weight * square(square(x(1) - centre)) - slope * x(1) +
                                square(x(2) - target);
                       },
                   .start = start};
    if (has_row) result.rows = {{-infinity, [*this](X x) { return square(x(2)) - room; }, 0}};
    return result;
  }

  double optimum() const {
    const double reach = has_row ? std::sqrt(room) : infinity;
    const Numbers solution = {centre + std::cbrt(slope / (4 * weight)),
                              std::clamp(target, -reach, reach)};
    return problem().objective({solution.data()}).value;
  }

  double weight = 1;
  double centre = 1;
  double slope = 1;
  double target = 2;
  bool has_row = false;
  double room = 1;
  Numbers start = {0, 0};
};

QuarticModel random_quartic(std::mt19937& engine, bool has_row) {
  return {.weight = draw(engine, 0.2, 5),
          .centre = draw(engine, -2, 2),
          .slope = draw(engine, 0.5, 3),
          .target = draw(engine, -3, 3),
          .has_row = has_row,
          .room = draw(engine, 0.5, 4),
          .start =
              draw(engine) < 0 ? Numbers{0, 0} : Numbers{draw(engine, -3, 3), draw(engine, -3, 3)}};
}

// How the solve before the warm one ends.
enum class History { unbounded, infeasible, failed, far_optimum };
constexpr const char* history_names[] = {"unbounded", "infeasible", "failed", "far optimum"};

// Changes the model so that its solve ends in this way, and solves it.
void solve_with_history(Client& client, QuarticModel model, History history) {
  constexpr double far_distance = 1e12;
  constexpr double breakdown = 1e6;  // Once x has passed this, every evaluation fails.
  if (history == History::infeasible) {
    model.room = -model.room;
  } else {
    model.weight =
        history == History::far_optimum ? model.slope / (4 * std::pow(far_distance, 3)) : 0;
  }
  if (history == History::failed) {
    client.intercept = [works = true](Callback, const double* x, std::span<double>) mutable {
      works = works && x[0] < breakdown;
      return works;
    };
  }
  client.problem = model.problem();
  const weir_status status = client.solve();
  client.intercept = nullptr;
  const bool as_planned = history == History::unbounded    ? status == WEIR_UNBOUNDED
                          : history == History::infeasible ? status == WEIR_INFEASIBLE
                          : history == History::failed     ? !is_verdict(status)
                                                           : client.x[0] > far_distance / 2;
  EXPECT_TRUE(as_planned) << "the earlier solve: " << weir_status_text(status) << " at "
                          << testing::PrintToString(client.x) << ": " << client.error();
}

class WarmAfterTrouble : public testing::TestWithParam<Order> {
 protected:
  void TearDown() override { tally_.finish(0); }

  void check(const std::string& name, const QuarticModel& earlier, History history,
             const QuarticModel& later) {
    const std::string full_name = name + ", after " + history_names[static_cast<int>(history)];
    SCOPED_TRACE(full_name);
    const double optimum = later.optimum();
    const double tolerance = objective_tolerance(WEIR_OK) * std::max(1.0, std::abs(optimum));
    Client fresh = client_of(later);
    EXPECT_TRUE(claims_success(fresh.solve())) << "a fresh handle: " << fresh.error();
    const double from_fresh = weir_get_objective(fresh.handle());
    EXPECT_NEAR(from_fresh, optimum, tolerance) << "a fresh handle";

    Client warm = client_of(later);
    solve_with_history(warm, earlier, history);
    warm.problem = later.problem();
    tally_.solve(warm, full_name, WEIR_OK, [&](weir_status status) {
      // Differences may just miss the default tolerance, and say so.
      if (status != WEIR_OK && GetParam() != Order::values)
        return testing::AssertionFailure() << "exact derivatives allow an optimal point";
      const double found = warm.problem.objective({warm.x.data()}).value;
      const testing::AssertionResult result = is_within(tolerance, found, optimum, "the objective");
      return result ? is_within(tolerance, found, from_fresh, "beside a fresh handle's, it")
                    : result;
    });
  }

 private:
  // The layout is dense, since the patterns change with the parameters.
  static Client client_of(const QuarticModel& model) {
    Client client(model.problem(), {.dense = true, .hessian = GetParam() == Order::second});
    client.recording = false;
    client.set("warm_start_init_point", "yes");
    if (GetParam() != Order::values) return client;
    EXPECT_EQ(weir_set_objective(client.handle(), Functions::objective, nullptr), WEIR_OK);
    if (model.has_row) {
      EXPECT_EQ(weir_set_constraints(client.handle(), Functions::constraints, nullptr, 0), WEIR_OK);
    }
    return client;
  }

  Tally tally_;
};

INSTANTIATE_TEST_SUITE_P(, WarmAfterTrouble, testing::ValuesIn(all_orders), [](const auto& each) {
  return each.param == Order::second  ? "exact"
         : each.param == Order::first ? "no_hessian"
                                      : "differences";
});

// The minimum of (x - 1)^4 - x + (y - 2)^2 is -1 - 0.75 / cbrt(4) = -1.47247.
TEST_P(WarmAfterTrouble, KeepsNoSizeFromIteratesThatRanFar) {
  for (const History history : {History::unbounded, History::far_optimum})
    check("the plain quartic", {}, history, {});
}

TEST_P(WarmAfterTrouble, AgreesWithAFreshHandleAndTheClosedForm) {
  constexpr int cases = 50;
  for (int seed = 0; seed < rounds(cases); ++seed) {
    std::mt19937 engine(seed);
    const auto history = static_cast<History>(seed % std::size(history_names));
    const bool has_row = history == History::infeasible || draw(engine) < 0;
    const QuarticModel earlier = random_quartic(engine, has_row);
    check("seed " + std::to_string(seed), earlier, history, random_quartic(engine, has_row));
  }
}

}  // namespace
}  // namespace weir::test
