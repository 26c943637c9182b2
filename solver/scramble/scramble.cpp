#include "scramble/scramble.h"

#include <algorithm>
#include <random>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "scramble/command_walker.h"
#include "scramble/names.h"
#include "scramble/tree.h"

namespace localsmt::engine {
namespace scrambling {
namespace {

constexpr std::size_t kPieceBytes = std::size_t{1} << 16;

// The standard fixes the stream of mt19937_64, but not what std::shuffle makes of it.
template <class Item>
void shuffle(std::span<Item> items, std::mt19937_64& random) {
  for (std::size_t count = items.size(); count > 1; --count) std::swap(items[count - 1], items[random() % count]);
}

std::string name_of(std::uint32_t number) { return 'x' + std::to_string(number); }

// By word. No new name is a word of the script, so none captures a symbol that keeps its spelling.
std::vector<std::uint32_t> draw_numbers(const Tree& tree, const Names& names, std::mt19937_64& random) {
  std::vector<Word> renamed;
  for (Word word = 0; word < tree.word_count(); ++word) {
    if (names.is_renamed(word)) renamed.push_back(word);
  }
  shuffle(std::span(renamed), random);
  std::vector<std::uint32_t> numbers(tree.word_count());
  std::uint32_t number = 0;
  for (const Word word : renamed) {
    do {
      ++number;
    } while (tree.find(name_of(number)) != HashIndex::kAbsent);
    numbers[word] = number;
  }
  return numbers;
}

void shuffle_blocks(std::vector<Placement>& placements, std::mt19937_64& random) {
  const auto order = [](const Placement& one) { return one.asserts_only ? UINT32_MAX : one.rank; };
  for (auto first = placements.begin(); first != placements.end();) {
    const auto last = std::find_if(first + 1, placements.end(), [](const Placement& one) { return one.starts_block; });
    shuffle(std::span(first, last), random);
    std::stable_sort(first, last, [&](const Placement& a, const Placement& b) { return order(a) < order(b); });
    first = last;
  }
}

class Printer {
 public:
  Printer(const Tree& tree, const Names& names, std::mt19937_64& random,
          const std::function<void(std::string_view)>& write)
      : tree_(tree), names_(names), random_(random), write_(write), numbers_(draw_numbers(tree, names, random)) {}

  void print(const Placement& placement) {
    bool spaced = false;
    for (pending_.push_back(placement.command); !pending_.empty();) {
      const Node node = pending_.back();
      pending_.pop_back();
      if (spaced && node != kClose) text_ += ' ';
      spaced = node == kClose || !tree_.is_list(node);
      if (node == kClose) {
        text_ += ')';
      } else if (tree_.is_list(node)) {
        open(node, !placement.keeps_order);
      } else {
        print_atom(node);
      }
      if (text_.size() >= kPieceBytes) flush();
    }
    text_ += '\n';
  }

  void flush() {
    if (!text_.empty()) write_(text_);
    text_.clear();
  }

 private:
  static constexpr Node kClose = kMissing;

  void open(Node list, bool shuffles) {
    text_ += '(';
    pending_.push_back(kClose);
    const std::size_t first = pending_.size();
    for (Node node = list + 1, end = tree_.after(list); node < end; node = tree_.after(node)) pending_.push_back(node);
    const std::span<Node> children = std::span(pending_).subspan(first);
    if (shuffles && tree_.shape(list) == Shape::kCommutative) shuffle(children.subspan(1), random_);
    if (shuffles && tree_.shape(list) == Shape::kUnordered) shuffle(children, random_);
    std::reverse(children.begin(), children.end());
  }

  void print_atom(Node atom) {
    if (tree_.shape(atom) == Shape::kQuoted) {
      text_.append("|").append(tree_.text(atom)).append("|");
    } else if (tree_.shape(atom) != Shape::kRenamed) {
      text_ += tree_.text(atom);
    } else {
      Word word = tree_.word(atom);
      const auto& constructors = names_.constructor_of_tester();
      for (auto found = constructors.find(word); found != constructors.end(); found = constructors.find(word)) {
        text_ += "is-";
        word = found->second;
      }
      text_ += name_of(numbers_[word]);
    }
  }

  const Tree& tree_;
  const Names& names_;
  std::mt19937_64& random_;
  const std::function<void(std::string_view)>& write_;
  std::vector<std::uint32_t> numbers_;
  std::vector<Node> pending_;
  std::string text_;
};

}  // namespace
}  // namespace scrambling

void scramble(TextInput input, std::uint64_t seed, const std::function<void(std::string_view)>& write) {
  scrambling::Tree tree(std::move(input));
  scrambling::Names names(tree);
  scrambling::walk_commands(tree, names);

  std::mt19937_64 random(seed);
  scrambling::shuffle_blocks(names.placements(), random);
  scrambling::Printer printer(tree, names, random, write);
  for (const scrambling::Placement& placement : names.placements()) printer.print(placement);
  printer.flush();
}

}  // namespace localsmt::engine
