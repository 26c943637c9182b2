// What is kept, in bounded memory, of all that a solver prints: its log and its statistics.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "process/supervisor.h"
#include "process/tail.h"
#include "store/journal_line.h"

namespace localsmt::batch {

// The start and the end of one stream.
class StreamLog {
 public:
  static constexpr std::size_t kEachEnd = 256 << 10;

  void append(std::string_view text);
  std::string text() const;

 private:
  std::string head_;
  std::string tail_;  // up to twice what is kept, so that it is seldom moved
  std::uint64_t size_ = 0;
};

// Finds JSON objects that start a line. They are parsed afterwards, so as not to take a running solver's time.
class StatisticsReader {
 public:
  static constexpr std::size_t kLongestObject = 16 << 10;

  void feed(std::string_view text);
  // The last that is whole and valid.
  std::optional<Statistics> statistics() const;
  // The end of the stream without them.
  std::string other_text() const { return other_.text(); }

 private:
  void take(char character);
  void give_up();

  std::deque<std::string> candidates_;
  std::string object_;  // empty between objects
  int depth_ = 0;
  bool in_string_ = false;
  bool escaped_ = false;
  bool at_line_start_ = true;
  Tail other_;
};

class Transcript {
 public:
  explicit Transcript(bool keep_log) : keep_log_(keep_log) {}

  void append(Stream stream, std::string_view text);

  // Standard output; then, under a line that says so, standard error.
  std::string log() const;
  // Of standard error, else of standard output.
  std::optional<Statistics> statistics() const;
  std::string errors_without_statistics() const { return errors_.reader.other_text(); }

 private:
  struct Kept {
    StreamLog log;
    StatisticsReader reader;
  };

  bool keep_log_;
  Kept output_;
  Kept errors_;
};

}  // namespace localsmt::batch
