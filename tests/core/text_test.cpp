#include "core/text.h"

#include <gtest/gtest.h>

namespace weir {
namespace {

TEST(ParseNumber, ReadsCAndFortranSpellings) {
  for (const char* text : {"1e-8", "1D-8", "+1.0d-08", " .1E-7\r\n"})
    EXPECT_EQ(parse_number(text), 1e-8) << text;
}

TEST(ParseNumber, ReadsAnyNumberOfDigits) {
  EXPECT_EQ(parse_number("25" + std::string(200, '0') + "d-202"), 0.25);
}

TEST(ParseNumber, RefusesAnythingButOneWholeNumber) {
  for (const char* text : {"", "1,5", "1 2", "1e", "nan", "+-1", "0x10", "1e999"})
    EXPECT_FALSE(parse_number(text)) << text;
}

TEST(Line, KeepsAUsersTextOnOneLine) {
  EXPECT_EQ(concat(Quoted{"a\n\x1b[2J%s"}), R"("a\x0a\x1b[2J%s")");
  EXPECT_EQ(concat(Quoted{std::string(500, 'x')}), '"' + std::string(80, 'x') + "...\"");
}

TEST(Line, AlignsColumnsAndCutsWhatDoesNotFit) {
  Line line;
  EXPECT_EQ(line.column(4, 12).column(10, Scientific{-1234.5, 1}).view(), "  12  -1.2e+03");
  for (int k = 0; k < 1000; ++k) line.column(7, k);
  EXPECT_LT(line.view().size(), 1000);
  EXPECT_EQ(line.view(), line.c_str());
}

TEST(NearestName, FindsMisspeltShortenedAndLengthenedNames) {
  const auto nearest = [](std::string_view name) {
    NearestName search(name);
    for (const char* known : {"method", "tol", "acceptable_tol", "max_iter", "print_level"})
      search.consider(known);
    return search.best();
  };
  EXPECT_EQ(nearest("maxiter"), "max_iter");
  EXPECT_EQ(nearest("Tolerance"), "tol");
  EXPECT_EQ(nearest("print"), "print_level");
}

}  // namespace
}  // namespace weir
