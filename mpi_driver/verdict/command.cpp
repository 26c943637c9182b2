#include "verdict/command.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include "store/text.h"

namespace localsmt::batch {
namespace {

constexpr std::string_view kFile = "{file}";
constexpr std::string_view kFileGetModel = "{file_get_model}";

bool mentions(const std::vector<std::string>& words, std::string_view placeholder) {
  return std::any_of(words.begin(), words.end(),
                     [&](const std::string& word) { return word.find(placeholder) != std::string::npos; });
}

bool is_one_of(char character, std::string_view set) { return set.find(character) != std::string_view::npos; }

}  // namespace

std::vector<std::string> split_words(std::string_view command) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (std::size_t index = 0; index < command.size(); ++index) {
    const char character = command[index];
    if (quote == 0 && is_one_of(character, " \t\r\n")) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) words.emplace_back();
    const bool escapes = character == '\\' && index + 1 < command.size() &&
                         (quote == 0 || (quote == '"' && is_one_of(command[index + 1], "\"\\$`")));
    if (escapes) {
      words.back() += command[++index];
    } else if (quote == 0 && is_one_of(character, "'\"")) {
      quote = character;
    } else if (character == quote) {
      quote = 0;
    } else {
      words.back() += character;
    }
  }
  if (quote != 0) throw std::runtime_error(fmt::format("a {} is not closed in the command: {}", quote, command));
  return words;
}

bool wants_model_request(const std::vector<std::string>& words) { return mentions(words, kFileGetModel); }

std::vector<std::string> fill_in(const std::vector<std::string>& words, const Placeholders& values) {
  const std::array<std::pair<std::string_view, std::string>, 8> table{{
      {kFile, values.file},
      {kFileGetModel, values.file},
      {"{cutoff}", fmt::format("{}", values.cutoff_s)},
      {"{memory}", format_size(values.memory_bytes)},
      {"{memory_mb}", std::to_string(values.memory_bytes >> 20)},
      {"{seed}", std::to_string(values.seed)},
      {"{cores}", std::to_string(values.cores)},
      {"{scratch}", values.scratch},
  }};
  std::vector<std::string> filled;
  for (std::string_view word : words) {
    std::string& text = filled.emplace_back();
    while (!word.empty()) {
      const auto match =
          std::find_if(table.begin(), table.end(), [&](const auto& entry) { return word.starts_with(entry.first); });
      text += match == table.end() ? word.substr(0, 1) : match->second;
      word.remove_prefix(match == table.end() ? 1 : match->first.size());
    }
  }
  if (!mentions(words, kFile) && !wants_model_request(words)) filled.push_back(values.file);
  return filled;
}

}  // namespace localsmt::batch
