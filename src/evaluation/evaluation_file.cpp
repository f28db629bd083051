#include "evaluation/evaluation_file.h"

#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <bit>
#include <cerrno>
#include <system_error>

namespace weir {
namespace file_format {
namespace {

static_assert(std::endian::native == std::endian::little, "the words are written as they are");

using Word = std::uint64_t;
constexpr size_t word_bytes = sizeof(Word);
constexpr Word signature = std::bit_cast<Word>(std::array{'W', 'e', 'i', 'r', 'E', 'v', 'a', 'l'});
constexpr Word version = 1;
// The places in the header, and what differs if a later one does.
enum { signature_at, version_at, first_field };
constexpr std::array field_names = {"number of variables",
                                    "number of constraints",
                                    "number of residuals",
                                    "choice of derivatives",
                                    "sparsity pattern or order of a dense matrix",
                                    "set of bounds"};
constexpr size_t header_words = first_field + field_names.size();
// A record's tag is 1 + the number of its quantity, plus this if the functions have failed.
constexpr Word failure_tag = 8;

// FNV-1a on whole words, with a shift that lets high bits reach the low ones.
class Hash {
 public:
  void add(Word word) {
    constexpr Word prime = 0x100000001b3;
    constexpr int half = 32;
    value_ = (value_ ^ word) * prime;
    value_ ^= value_ >> half;
  }
  Word value() const { return value_; }

 private:
  Word value_ = 0xcbf29ce484222325;
};

Word hash_of(std::span<const Word> words) {
  Hash hash;
  for (const Word word : words) hash.add(word);
  return hash.value();
}

void add_reals(View values, std::vector<Word>& words) {
  for (const double value : values) words.push_back(std::bit_cast<Word>(value));
}

std::vector<Word> header_of(const Problem& problem, const Positions& positions) {
  Hash patterns;
  for (const Triplets* each : {&positions.residuals, &positions.jacobian, &positions.hessian}) {
    patterns.add(each->size());
    for (int k = 0; k < each->size(); ++k) {
      patterns.add(static_cast<Word>(each->rows[k]));
      patterns.add(static_cast<Word>(each->columns[k]));
    }
  }
  Hash bounds;
  for (const Vector* each : {&problem.lower, &problem.upper}) {
    for (const double bound : *each) bounds.add(std::bit_cast<Word>(bound + 0.0));
  }
  const Word derivatives = (problem.uses_gradient() ? flag_of(Quantity::gradient) : 0) |
                           (problem.uses_jacobian() ? flag_of(Quantity::jacobian) : 0) |
                           (problem.uses_hessian() ? flag_of(Quantity::hessian) : 0);
  return {signature,
          version,
          static_cast<Word>(problem.n),
          static_cast<Word>(problem.m),
          static_cast<Word>(problem.residual_count),
          derivatives,
          patterns.value(),
          bounds.value()};
}

std::string last_system_error() { return std::generic_category().message(errno); }

}  // namespace
}  // namespace file_format

void EvaluationFile::refuse(const auto&... cause) const {
  throw Error(Status::file_error, concat("the evaluation file ", Quoted{path_}, " ", cause...));
}

EvaluationFile::EvaluationFile(const Problem& problem, const Positions& positions)
    : problem_(problem), path_(problem.options.evaluation_file) {
  open();
  const Words header = file_format::header_of(problem, positions);
  if (check_header(header)) {
    read_index();
    return;
  }
  if (bytes_ > 0 && ftruncate(fileno(file_.get()), 0) != 0)
    refuse("cannot be written: ", file_format::last_system_error());
  bytes_ = 0;
  write(header);
}

// The lock goes with the process, however that ends. A file system without locks is used anyway.
void EvaluationFile::open() {
  file_.reset(std::fopen(path_.c_str(), "a+be"));
  if (!file_) refuse("cannot be opened: ", file_format::last_system_error());
  std::setvbuf(file_.get(), nullptr, _IONBF, 0);
  if (flock(fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    refuse("is in use by another solve");
  struct stat status {};
  if (fstat(fileno(file_.get()), &status) != 0)
    refuse("cannot be read: ", file_format::last_system_error());
  bytes_ = status.st_size;
}

// Returns false if the file has no more than a beginning of this header.
bool EvaluationFile::check_header(const Words& header) {
  using namespace file_format;
  Words found(header_words);
  const size_t size = std::min(bytes_, header_words * word_bytes);
  if (size > 0 && (std::fseek(file_.get(), 0, SEEK_SET) != 0 ||
                   std::fread(found.data(), 1, size, file_.get()) != size))
    refuse("cannot be read: ", last_system_error());
  if (std::memcmp(found.data(), header.data(), size) == 0) return size == header_words * word_bytes;
  if (found[signature_at] != signature || size < header_words * word_bytes)
    refuse("holds something else, and is left as it is");
  if (found[version_at] != version)
    refuse("has the format version ", found[version_at], ", but this Weir reads only ", version);
  const auto place = std::ranges::mismatch(found, header).in1 - found.begin();
  refuse("is of another problem, with a different ", field_names.at(place - first_field),
         "; name another file");
}

size_t EvaluationFile::question_words(Quantity quantity) const {
  return 1 + problem_.n + (quantity == Quantity::hessian ? 1 + problem_.m : 0);
}

// With its checksum; 0 for a word that is no tag.
size_t EvaluationFile::record_words(Word tag) const {
  const Word number = (tag & ~file_format::failure_tag) - 1;
  if (number >= all_quantities.size()) return 0;
  const Quantity quantity = all_quantities.at(number);
  return question_words(quantity) +
         ((tag & file_format::failure_tag) != 0 ? 0 : problem_.size_of(quantity)) + 1;
}

bool EvaluationFile::read(size_t offset, size_t count, Words& words) {
  if (offset + count * file_format::word_bytes > bytes_) return false;
  words.resize(count);
  if (fseeko(file_.get(), static_cast<off_t>(offset), SEEK_SET) != 0 ||
      std::fread(words.data(), file_format::word_bytes, count, file_.get()) != count)
    refuse("cannot be read: ", file_format::last_system_error());
  return true;
}

// A write that was cut short leaves a beginning of one record. Any other damage has sound records
// behind it, which must not be lost.
void EvaluationFile::read_index() {
  using namespace file_format;
  size_t offset = header_words * word_bytes;
  while (read(offset, 1, record_)) {
    const size_t count = record_words(record_[0]);
    if (count > 0 && !read(offset, count, record_)) break;
    if (count == 0 || hash_of(std::span(record_).first(count - 1)) != record_.back())
      refuse("is damaged at byte ", offset, "; cut it there to keep the answers before");
    record_[0] &= ~failure_tag;
    const size_t question = question_words(all_quantities.at(record_[0] - 1));
    stored_[hash_of(std::span(record_).first(question))].all.push_back(offset);
    offset += count * word_bytes;
  }
  if (offset < bytes_ && ftruncate(fileno(file_.get()), static_cast<off_t>(offset)) != 0)
    refuse("cannot be written: ", last_system_error());
  bytes_ = offset;
}

void EvaluationFile::spell(const Question& question) {
  question_.assign(1, 1 + static_cast<Word>(question.quantity));
  file_format::add_reals(question.x, question_);
  if (question.quantity != Quantity::hessian) return;
  file_format::add_reals({&question.objective_factor, 1}, question_);
  file_format::add_reals(question.multipliers, question_);
}

bool EvaluationFile::has(const Question& question) {
  spell(question);
  return stored_.contains(file_format::hash_of(question_));
}

std::optional<bool> EvaluationFile::replay(const Question& question, Span values) {
  if (stored_.empty() || !has(question)) return std::nullopt;
  Offsets& offsets = stored_.at(file_format::hash_of(question_));
  const size_t offset = offsets.all[std::min(offsets.next++, offsets.all.size() - 1)];
  if (!read(offset, 1, record_) || !read(offset, record_words(record_[0]), record_))
    return std::nullopt;
  const bool has_succeeded = (record_[0] & file_format::failure_tag) == 0;
  record_[0] &= ~file_format::failure_tag;
  if (record_.size() <= question_.size() ||
      !std::equal(question_.begin(), question_.end(), record_.begin()))
    return std::nullopt;
  for (size_t k = 0; has_succeeded && k < values.size(); ++k)
    values[k] = std::bit_cast<double>(record_[question_.size() + k]);
  return has_succeeded;
}

void EvaluationFile::append(const Question& question, bool has_succeeded, View values) {
  spell(question);
  record_ = question_;
  if (has_succeeded) file_format::add_reals(values, record_);
  if (!has_succeeded) record_[0] |= file_format::failure_tag;
  record_.push_back(file_format::hash_of(record_));
  write(record_);
}

// The stream is unbuffered, so the operating system has the record when this returns.
void EvaluationFile::write(const Words& words) {
  if (std::fseek(file_.get(), 0, SEEK_END) != 0 ||
      std::fwrite(words.data(), file_format::word_bytes, words.size(), file_.get()) != words.size())
    refuse("cannot be written: ", file_format::last_system_error());
  bytes_ += words.size() * file_format::word_bytes;
}

}  // namespace weir
