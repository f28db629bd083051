// The option evaluation_file: each answer of the caller's functions is appended to a file, from
// which a later solve takes it in place of a call. docs/evaluation-file.md has the format.
//
// Only a hash of each question is held in memory. The answers are read when they are needed.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>

#include "evaluation/routine.h"
#include "problem/structure.h"

namespace weir {

class EvaluationFile {
 public:
  // Opens the file, or makes it. A record that a killed solve has left unfinished is cut off.
  // Throws Error, and leaves the file as it is, if it is anything but this problem's.
  EvaluationFile(const Problem& problem, const Positions& positions);

  bool has(const Question& question);
  // Whether the functions succeeded, with their values if so; or nothing if no answer is stored. A
  // question that was asked several times gets its answers in turn, and then the last one again.
  std::optional<bool> replay(const Question& question, Span values);
  // Throws Error if it cannot be written.
  void append(const Question& question, bool has_succeeded, View values);

 private:
  using Word = std::uint64_t;
  using Words = std::vector<Word>;

  void open();
  bool check_header(const Words& header);
  void read_index();
  size_t question_words(Quantity quantity) const;
  size_t record_words(Word tag) const;
  void spell(const Question& question);
  bool read(size_t offset, size_t count, Words& words);
  void write(const Words& words);
  [[noreturn]] void refuse(const auto&... cause) const;

  const Problem& problem_;
  std::string path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  size_t bytes_ = 0;
  struct Offsets {
    std::vector<size_t> all;
    size_t next = 0;
  };
  std::unordered_map<Word, Offsets> stored_;  // by the hash of the question
  Words question_;
  Words record_;
};

}  // namespace weir
