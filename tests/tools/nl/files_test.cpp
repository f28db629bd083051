#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <random>
#include <regex>

#include "nl/model.h"
#include "nl/text.h"
#include "tools/support/fixture.h"

namespace weir::testing {
namespace {

class NlFile : public ToolTest {
 protected:
  // The message with which the file is refused, or nothing.
  std::string fault(const std::string& bytes) const {
    try {
      const nl::Model model(write("problem.nl", bytes));
      return "";
    } catch (const nl::InputError& error) {
      return error.what();
    }
  }

  double objective_at_start(const std::string& bytes, const std::string& name = "a.nl") const {
    nl::Model model(write(name, bytes));
    double value = NAN;
    EXPECT_TRUE(model.objective(model.shape().start.data(), &value));
    return value;
  }

  const std::string disc = nl::read_file(disc_file);
  static constexpr double disc_at_start = 2.5 * 2.5 + 3.75 * 3.75 + 3;
};

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{0, c} : std::string{c, 0};
  return bytes;
}

// Minimize x^2 + 10 x, from x = 3.
std::string binary_file(std::endian order) {
  std::string bytes = "b3 1 1 0\n1 0 1 0 0\n0 1\n0 0\n0 1 0\n0 0 ";
  bytes += order == std::endian::little ? '1' : '2';
  bytes += " 1\n0 0 0 0 0\n0 1\n0 0\n0 0 0 0 0\n";
  const auto put = [&](auto field) {
    auto raw = std::bit_cast<std::array<char, sizeof(field)>>(field);
    if (order != std::endian::native) std::ranges::reverse(raw);
    bytes.append(raw.data(), raw.size());
  };
  std::apply([&](auto... fields) { (put(fields), ...); },
             std::tuple('O', 0, 0, 'o', 5, 'v', 0, 's', std::int16_t{2}, 'x', 1, 0, 3.0, 'b', '0',
                        -1.0, 4.0, 'k', 0, 'G', 0, 1, 0, 10.0));
  return bytes;
}

std::string nested_sines(int depth) {
  std::string expression;
  for (int k = 1; k < depth; ++k) expression += "o41\n";
  return unconstrained(1, expression + "v0\n", 0);
}

TEST_F(NlFile, OrdinaryWaysOfSavingGiveTheSameProblem) {
  const auto with_line_ends = [&](const char* end) {
    return std::regex_replace(disc, std::regex("\n"), end);
  };
  for (const std::string& bytes :
       {disc, "\xEF\xBB\xBF" + disc, with_line_ends("\r\n"), with_line_ends("\r"),
        with_line_ends(" \t# note\n\n  "), "\xFF\xFE" + utf16(with_line_ends("\r\n"), false),
        "\xFE\xFF" + utf16(disc, true), utf16(disc, false), disc.substr(0, disc.size() - 1),
        disc_with("n-3", "s-3"), disc_with("n-3", "l-3"), disc_with("1 0.25", "1\t+2.5D-1"),
        disc_with("n-3", "n-0.3" + std::string(100, '0') + "e1")}) {
    EXPECT_EQ(objective_at_start(bytes), disc_at_start);
  }
}

TEST_F(NlFile, NameNeedNotEndInNl) {
  EXPECT_EQ(objective_at_start(disc, "MODEL.NL"), disc_at_start);
  EXPECT_EQ(objective_at_start(disc, "a model.txt"), disc_at_start);
}

TEST_F(NlFile, BinaryFilesLoadInEitherByteOrder) {
  EXPECT_EQ(objective_at_start(binary_file(std::endian::little)), 39);
  EXPECT_EQ(objective_at_start(binary_file(std::endian::big)), 39);
}

TEST_F(NlFile, EveryCutIsRefused) {
  // Text may lose its last line end, and these files end with a number of one digit.
  for (const std::string& whole :
       {std::string(nl::trim(disc, "\n")), std::string(nl::trim(nl::read_file(box_file), "\n")),
        binary_file(std::endian::native)}) {
    for (std::size_t size = 0; size < whole.size(); ++size) {
      EXPECT_TRUE(has(fault(whole.substr(0, size)), "problem.nl: ")) << size;
    }
  }
}

TEST_F(NlFile, LastNumberThatMayBeCutGetsAWarning) {
  EXPECT_EQ(nl::Model(disc_file).warning(), "");
  EXPECT_TRUE(has(nl::Model(write("a.nl", disc.substr(0, disc.size() - 1))).warning(), "line end"));
}

TEST_F(NlFile, DamageIsNamed) {
  const std::vector<std::array<std::string, 3>> cases{
      {"g3", "good morning", "not an .nl file"},
      {"0 0.5", "0 0,5", "line 32: expected a number, found \"0,5\""},
      {"0 0.5", "0 nan", "line 32: expected a number"},
      {"0 0.5", "0 0.5 7", "line 32: expected the end of the line"},
      {"0 0.5", "3 0.5", "an index is 3"},
      {"v1", "v9", "line 17: a variable's number is 9"},
      {"v1", "v2", "v2 is linear by the header"},
      {"o5", "o99", "operator o99"},
      {"o5", "o57", "operator o57 is not supported"},
      {"o0\no5", "o54\n2\no5", "line 13: a sum has 2 parts, and needs at least 3"},
      {"o5\nv0\nn2", "o64\n1\nn2\nv0", "line 14: a piecewise linear term has 1"},
      {" 0 0 0 0 0", " 0 0 0 0", "line 7: a number is missing"},
      {" 0 0 0 1", " 0 0 3 1", "not IEEE 754"},
      {"C0", "S0 0 priority\nC0", "line 11: this segment has no entries"},
      {"J0 2\n0 0\n1 0", "J0 0", "line 44: this segment has no entries"},
      {"C0", "C1", "the segment's number is 1"},
      {"r\n1 1\n", "", "the constraint bounds"},
      {"r\n1 1\n", "r\n1 1\nr\n1 2\n", "a second r segment"},
      {"x3", "C0\nn1\nx3", "appears twice"},
      {"k2\n1", "k2\n0", "k segment disagrees"},
      {"J0 2\n0 0\n1 0", "J0 2\n0 0\n2 0", "constraint 0 does not list each"},
      {" 3 1 1 0 0", " 200000000 1 1 0 0", "too small for the sizes"},
      {"\n 1 1\t", "\n 0 1\t", "promises a linear one"},
      {" 0 0 0 0 0", " 0 1 0 0 0", "integer variables"},
      {"\n 1 1\t", "\n 1 1 1 0\t", "complementarity constraints"},
      {" 3 1 1 0 0", " 3 1 1 0 0 1", "logical constraints"},
      {" 0 0 0 1", " 0 1 0 1", "it lacks imported function 0"},
  };
  for (const auto& [from, to, message] : cases)
    EXPECT_TRUE(has(fault(disc_with(from, to)), message));
  EXPECT_TRUE(has(fault(replaced(nl::read_file(box_file), "o2\nv0", "o2\nv2")), "before it is"));
}

TEST_F(NlFile, BinarySuffixNameIsReadUpToItsLimit) {
  const auto with_name = [](int length) {
    const auto raw = std::bit_cast<std::array<char, 12>>(std::array{0, 1, length});
    return binary_file(std::endian::native) + 'S' + std::string(raw.begin(), raw.end()) +
           std::string(length, 'a') + std::string(8, '\0');
  };
  EXPECT_EQ(objective_at_start(with_name(126)), 39);
  EXPECT_TRUE(has(fault(with_name(127)), "the length of a name is 127"));
  EXPECT_TRUE(has(fault(with_name(0)), "a name is empty"));
}

// x^1.5 has a gradient at 0, but no Hessian.
TEST_F(NlFile, LibraryThatGivesUpDoesNotEndTheProcess) {
  nl::Model model(write("a.nl", unconstrained(1, "o5\nv0\nn1.5\n", 0)));
  double x = 0;
  double value = 0;
  EXPECT_FALSE(model.hessian(&x, 1, nullptr, &value));
  x = 4;
  ASSERT_TRUE(model.hessian(&x, 1, nullptr, &value));
  EXPECT_DOUBLE_EQ(value, 0.375);
}

TEST_F(NlFile, NestingIsReadUpToItsLimit) {
  EXPECT_EQ(objective_at_start(nested_sines(20000)), 0);
  EXPECT_TRUE(has(fault(nested_sines(20001)), "limit of 20000"));
}

TEST_F(NlFile, FileOverTheSizeLimitIsRefused) {
  const std::string file = write("huge.nl", disc);
  std::filesystem::resize_file(file, (std::uintmax_t{1} << 30) + 1);
  EXPECT_TRUE(refuses(run(WEIR_COMMAND, {file}), 65, "limit of 1 GiB"));
}

TEST_F(NlFile, RandomDamageIsRefusedOnOneLineOrLoads) {
  std::mt19937 random(1);
  const std::string letters = "0123456789-novCOVJGkbrx \n\xFF";
  int refused = 0;
  for (const std::string& whole : {disc, nl::read_file(box_file), binary_file(std::endian::big)}) {
    for (int trial = 0; trial < 300; ++trial) {
      std::string bytes = whole;
      bytes[random() % bytes.size()] = letters[random() % letters.size()];
      const std::string message = fault(bytes);
      EXPECT_EQ(message.find_first_of("\n\xFF"), std::string::npos);
      refused += !message.empty();
    }
  }
  EXPECT_GT(refused, 300);
}

TEST(NlText, PrintableKeepsUtf8AndHidesControls) {
  EXPECT_EQ(nl::printable("a\tb\x1b[0m caf\xC3\xA9 \xFF\xC3"), "a?b?[0m caf\xC3\xA9 ??");
}

}  // namespace
}  // namespace weir::testing
