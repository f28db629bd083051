// A solve that was cut off resumes from its evaluation file.
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "stress/paths.h"
#include "support/one_routine.h"

namespace weir::test {
namespace {

class EvaluationFile : public testing::Test {
 protected:
  ~EvaluationFile() override { std::filesystem::remove(path); }

  Client recording(Problem problem = classic("hs071")) const {
    Client client(std::move(problem), {.dense = true});
    client.set("evaluation_file", path);
    return client;
  }
  std::string contents() const {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }
  void store(const std::string& bytes) const { std::ofstream(path, std::ios::binary) << bytes; }

  std::string path = testing::TempDir() + "weir-answers-" + std::to_string(getpid());
};

TEST_F(EvaluationFile, ChangesNoBitAndIsReplayedWithoutACall) {
  for (const Order order : all_orders) {
    std::filesystem::remove(path);
    Client plain(classic("hs071"), {.dense = true});
    Client first = recording();
    Client second = recording();
    for (Client* client : {&plain, &first, &second}) {
      limit_to(order, *client);
      EXPECT_LE(client->solve(), WEIR_ACCEPTABLE);
      EXPECT_TRUE(client->answer() == plain.answer());
    }
    EXPECT_TRUE(first.calls == plain.calls);
    EXPECT_TRUE(second.calls.empty());
    EXPECT_EQ(second.value("replayed_evaluations"), plain.calls.size());
  }
}

// A process that is killed leaves some beginning of the file.
TEST_F(EvaluationFile, ResumesFromAnyBeginningOfItself) {
  Client whole = recording();
  ASSERT_EQ(whole.solve(), WEIR_OK);
  const std::string bytes = contents();
  size_t calls = whole.calls.size();
  for (size_t size = 0; size < bytes.size(); size += 7) {
    store(bytes.substr(0, size));
    Client resumed = recording();
    ASSERT_EQ(resumed.solve(), WEIR_OK) << size << resumed.error();
    ASSERT_TRUE(resumed.answer() == whole.answer()) << size;
    ASSERT_EQ(contents(), bytes) << size;
    ASSERT_LE(resumed.calls.size(), calls);
    calls = resumed.calls.size();
  }
  EXPECT_EQ(calls, 1U);
}

TEST_F(EvaluationFile, KeepsFailuresToo) {
  Client first = recording();
  int calls = 0;
  first.intercept = [&](Callback kind, const double*, std::span<double>) {
    return kind != Callback::objective || ++calls != 2;
  };
  ASSERT_EQ(first.solve(), WEIR_OK);
  Client second = recording();
  ASSERT_EQ(second.solve(), WEIR_OK);
  EXPECT_TRUE(second.calls.empty());
  EXPECT_TRUE(second.answer() == first.answer());
}

TEST_F(EvaluationFile, ServesAnotherWayOfAnswering) {
  Client first = recording();
  limit_to(Order::values, first);
  first.solve();
  Client second = recording();
  limit_to(Order::values, second);
  second.set("batch_size", "8");
  OneRoutine(second, WEIR_OBJECTIVE | WEIR_CONSTRAINTS).solve_in_reverse();
  EXPECT_TRUE(second.calls.empty());
  EXPECT_TRUE(second.answer() == first.answer());
}

TEST_F(EvaluationFile, ServesAnotherPathWhereThePointsMatch) {
  Client first = recording();
  first.set("tol", "1e-3");
  ASSERT_EQ(first.solve(), WEIR_OK);
  Client plain(classic("hs071"), {.dense = true});
  Client second = recording();
  for (Client* client : {&plain, &second}) {
    client->set("method", "penalty-sqp");
    ASSERT_EQ(client->solve(), WEIR_OK);
  }
  EXPECT_TRUE(second.answer() == plain.answer());
  EXPECT_GT(second.value("replayed_evaluations"), 0);
  EXPECT_EQ(second.value("replayed_evaluations") + second.calls.size(), plain.calls.size());
}

TEST_F(EvaluationFile, OfAnotherProblemIsRefusedAndKept) {
  ASSERT_EQ(recording().solve(), WEIR_OK);
  const std::string bytes = contents();
  Client larger = recording(classic("hs100"));
  EXPECT_TRUE(
      larger.said(larger.solve(), WEIR_FILE_ERROR, {"weir-answers", "number of variables"}));
  Problem wider = classic("hs071");
  wider.upper[0] += 1;
  Client moved = recording(wider);
  EXPECT_TRUE(moved.said(moved.solve(), WEIR_FILE_ERROR, {"bounds"}));
  EXPECT_EQ(contents(), bytes);
}

TEST_F(EvaluationFile, ThatIsDamagedOrSomethingElseIsRefusedAndKept) {
  ASSERT_EQ(recording().solve(), WEIR_OK);
  std::string flipped = contents();
  std::string newer = flipped;
  flipped[80] ^= 1;
  newer[8] = 2;
  const std::pair<std::string, const char*> cases[] = {
      {flipped, "damaged at byte 64"}, {newer, "version 2"}, {"my notes\n", "something else"}};
  for (const auto& [bytes, cause] : cases) {
    store(bytes);
    Client client = recording();
    EXPECT_TRUE(client.said(client.solve(), WEIR_FILE_ERROR, {cause}));
    EXPECT_EQ(contents(), bytes);
  }
}

TEST_F(EvaluationFile, ReportsAFullDiskAndAMissingFolder) {
  Client client = recording();
  client.set("evaluation_file", "/dev/full");
  EXPECT_TRUE(client.said(client.solve(), WEIR_FILE_ERROR, {"No space left"}));
  client.set("evaluation_file", path + "/no/such/folder");
  EXPECT_TRUE(client.said(client.solve(), WEIR_FILE_ERROR, {"cannot be opened"}));
}

// The words that docs/evaluation-file.md lays down, for f(x) = (x - 1)^2 at x = 3.
TEST_F(EvaluationFile, HasTheDocumentedFormat) {
  Client client = recording({.objective = [](X x) { return square(x(1) - 1); }, .start = {3}});
  ASSERT_EQ(client.solve(), WEIR_OK);
  const auto hash = [](const std::vector<uint64_t>& words) {
    uint64_t h = 0xcbf29ce484222325;
    for (const uint64_t word : words) {
      h = (h ^ word) * 0x100000001b3;
      h ^= h >> 32U;
    }
    return h;
  };
  const auto bits = [](double value) { return std::bit_cast<uint64_t>(value); };
  const std::string bytes = contents();
  std::vector<uint64_t> words(12);
  std::memcpy(words.data(), bytes.data(), words.size() * sizeof(uint64_t));
  EXPECT_EQ(bytes.substr(0, 8), "WeirEval");
  EXPECT_EQ(std::vector(words.begin() + 1, words.end()),
            (std::vector<uint64_t>{1, 1, 0, 0, WEIR_GRADIENT | WEIR_JACOBIAN | WEIR_HESSIAN,
                                   hash({0, 0, 1, 0, 0}), hash({bits(-infinity), bits(infinity)}),
                                   1, bits(3), bits(4), hash({1, bits(3), bits(4)})}));
}

}  // namespace
}  // namespace weir::test
