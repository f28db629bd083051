// What the fuzz targets share. Each target defines check, which libFuzzer calls with every input.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace weir::fuzz {

void check(const std::string& input);

// Unless the property holds, names it and aborts, upon which libFuzzer saves the input.
void require(bool holds, std::string_view property);

// Writes a file in a folder of this process, and returns its path.
std::filesystem::path write(const char* name, std::string_view bytes);

// Whether the text is not empty and has no control character.
bool is_one_line(std::string_view text);

// Whether the text is ASCII without zero bytes, and its lines end with LF.
bool is_plain(std::string_view text);

std::string with_line_ends(std::string_view text, std::string_view end);
std::string upper_case(std::string text);

// Plain text with a byte order mark, with other line ends or in UTF-16; its length picks which.
std::optional<std::string> saved_otherwise(const std::string& text);

}  // namespace weir::fuzz
