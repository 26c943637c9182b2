// Matrix interpretations as in the leipzig family: each letter is an affine map over the naturals, no rewriting rule
// may increase a word's map, and one must decrease it. The maps are drawn first, and then rules that they orient.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "generators/families.h"

namespace localsmt::generators {
namespace {

constexpr std::string_view kLetters = "abc";
constexpr std::size_t kLongestWord = 5;

// A row for each dimension; the last column is the translation.
template <typename Entry>
using Affine = std::vector<std::vector<Entry>>;
using Word = std::string;
using Interpretation = std::map<Word, Affine<std::int64_t>>;

struct Rule {
  Word left;
  Word right;
};

Affine<std::int64_t> compose(const Affine<std::int64_t>& outer, const Affine<std::int64_t>& inner) {
  const std::size_t size = outer.size();
  Affine<std::int64_t> result(size, std::vector<std::int64_t>(size + 1));
  for (std::size_t row = 0; row < size; ++row) {
    result[row][size] = outer[row][size];
    for (std::size_t middle = 0; middle < size; ++middle) {
      for (std::size_t column = 0; column <= size; ++column) {
        result[row][column] += outer[row][middle] * inner[middle][column];
      }
    }
  }
  return result;
}

Interpretation draw_interpretation(std::size_t size, Random& random) {
  Interpretation maps;
  std::vector<Word> words;
  for (const char letter : kLetters) {
    Affine<std::int64_t> map(size, std::vector<std::int64_t>(size + 1));
    for (auto& row : map) {
      for (std::int64_t& entry : row) entry = random.percent(130 / size) ? random.between(1, 2) : 0;
    }
    map[0][0] = 1;
    maps[words.emplace_back(1, letter)] = map;
  }
  for (std::size_t next = 0; words[next].size() < kLongestWord; ++next) {
    for (const char letter : kLetters) {
      words.push_back(words[next] + letter);
      maps[words.back()] = compose(maps[words[next]], maps[Word(1, letter)]);
    }
  }
  return maps;
}

bool dominates(const Affine<std::int64_t>& left, const Affine<std::int64_t>& right) {
  for (std::size_t row = 0; row < left.size(); ++row) {
    if (!std::equal(left[row].begin(), left[row].end(), right[row].begin(), std::greater_equal<>())) return false;
  }
  return true;
}

// A rule that loses a letter could be oriented by counting, and one with a common end is a shorter rule in disguise.
bool is_interesting(const Word& left, const Word& right) {
  if (left.front() == right.front() || left.back() == right.back()) return false;
  return std::all_of(kLetters.begin(), kLetters.end(), [&](char letter) {
    return std::count(left.begin(), left.end(), letter) <= std::count(right.begin(), right.end(), letter);
  });
}

// Empty unless there are enough rules, one of them strict.
std::vector<Rule> draw_rules(const Interpretation& maps, std::size_t count, Random& random) {
  std::vector<Rule> rules;
  for (const auto& [left, left_map] : maps) {
    for (const auto& [right, right_map] : maps) {
      if (dominates(left_map, right_map) && is_interesting(left, right)) rules.push_back({left, right});
    }
  }
  if (rules.size() < count) return {};
  random.shuffle(rules);
  rules.resize(count);
  const auto is_strict = [&](const Rule& rule) { return maps.at(rule.left)[0].back() > maps.at(rule.right)[0].back(); };
  return std::any_of(rules.begin(), rules.end(), is_strict) ? rules : std::vector<Rule>();
}

// Names every entry of every prefix's map, and defines it by an equation.
class WordEncoder {
 public:
  WordEncoder(Instance& instance, const Interpretation& maps) : instance_(instance), maps_(maps) {}

  const Affine<Term>& encode(const Word& word) {
    if (const auto known = terms_.find(word); known != terms_.end()) return known->second;
    const Affine<std::int64_t>& values = maps_.at(word);
    Affine<Term> terms(values.size());
    for (std::size_t row = 0; row < values.size(); ++row) {
      for (std::size_t column = 0; column <= values.size(); ++column) {
        const Term entry = instance_.integer(fmt::format("{}_{}_{}", word, row, column), values[row][column]);
        instance_.require(word.size() == 1 ? call(">=", {entry, row + column == 0 ? "1" : "0"})
                                           : call("=", {entry, definition(word, row, column)}));
        terms[row].push_back(entry);
      }
    }
    return terms_[word] = terms;
  }

 private:
  Term definition(const Word& word, std::size_t row, std::size_t column) {
    const Affine<Term>& outer = encode(word.substr(0, word.size() - 1));
    const Affine<Term>& inner = encode(word.substr(word.size() - 1));
    Terms summands;
    if (column == outer.size()) summands.push_back(outer[row][column]);
    for (std::size_t middle = 0; middle < outer.size(); ++middle) {
      summands.push_back(call("*", {outer[row][middle], inner[middle][column]}));
    }
    return sum(summands);
  }

  Instance& instance_;
  const Interpretation& maps_;
  std::map<Word, Affine<Term>> terms_;
};

}  // namespace

Instance matrix_interpretation(std::size_t size, Random& random) {
  Interpretation maps;
  std::vector<Rule> rules;
  while (rules.empty()) {
    maps = draw_interpretation(size, random);
    rules = draw_rules(maps, 2 * size, random);
  }

  Instance instance;
  WordEncoder encoder(instance, maps);
  Terms strict;
  for (const Rule& rule : rules) {
    const Affine<Term>& left = encoder.encode(rule.left);
    const Affine<Term>& right = encoder.encode(rule.right);
    for (std::size_t row = 0; row < size; ++row) {
      for (std::size_t column = 0; column <= size; ++column) {
        instance.require(call(">=", {left[row][column], right[row][column]}));
      }
    }
    strict.push_back(call(">", {left[0].back(), right[0].back()}));
  }
  instance.require(any_of(strict));
  return instance;
}

}  // namespace localsmt::generators
