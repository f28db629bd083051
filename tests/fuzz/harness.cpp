#include "harness.h"

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <fstream>

namespace weir::fuzz {
namespace {

struct Folder {
  Folder() { require(mkdtemp(path.data()) != nullptr, "a temporary folder can be made"); }
  ~Folder() { std::filesystem::remove_all(path); }

  std::string path = std::filesystem::temp_directory_path() / "weir-fuzz-XXXXXX";
};

std::string utf16(std::string_view ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{0, c} : std::string{c, 0};
  return bytes;
}

}  // namespace

void require(bool holds, std::string_view property) {
  if (holds) return;
  std::fprintf(stderr, "It does not hold that %s.\n", std::string(property).c_str());
  std::abort();
}

std::filesystem::path write(const char* name, std::string_view bytes) {
  static const Folder folder;
  std::filesystem::path path = std::filesystem::path(folder.path) / name;
  std::filesystem::remove(path);  // Writing over a file makes ext4 wait for the disk.
  require((std::ofstream(path, std::ios::binary) << bytes).flush().good(), "a file can be written");
  return path;
}

bool is_one_line(std::string_view text) {
  return !text.empty() &&
         std::ranges::none_of(text, [](unsigned char c) { return c < ' ' || c == 0x7F; });
}

bool is_plain(std::string_view text) {
  return std::ranges::none_of(text, [](unsigned char c) { return c == 0 || c == '\r' || c > 127; });
}

std::string with_line_ends(std::string_view text, std::string_view end) {
  std::string result;
  for (const char& c : text) result += c == '\n' ? end : std::string_view(&c, 1);
  return result;
}

std::string upper_case(std::string text) {
  for (char& c : text) {
    if (c >= 'a' && c <= 'z') c -= 'a' - 'A';
  }
  return text;
}

std::optional<std::string> saved_otherwise(const std::string& text) {
  if (!is_plain(text)) return std::nullopt;
  switch (text.size() % 6) {
    case 0:
      return "\xEF\xBB\xBF" + text;
    case 1:
      return with_line_ends(text, "\r\n");
    case 2:
      return with_line_ends(text, "\r");
    case 3:
      return "\xFF\xFE" + utf16(with_line_ends(text, "\r\n"), false);
    case 4:
      return "\xFE\xFF" + utf16(text, true);
    default:
      return utf16(text, false);
  }
}

}  // namespace weir::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  weir::fuzz::check({data, data + size});
  return 0;
}
