// Prints a page's data value by value, as script_json would: as one tree, it needs several times the memory.
#pragma once

#include <string>
#include <string_view>
#include <type_traits>

#include "report/json.h"

namespace localsmt::batch {

class JsonText {
 public:
  void open_array() { open("[", ']'); }
  void open_object() { open("{", '}'); }
  void close() {
    text_ += closers_.back();
    closers_.pop_back();
  }

  JsonText& key(std::string_view name) {
    add(name);
    text_ += ':';
    return *this;
  }

  template <class Value>
  void add(const Value& value) {
    if constexpr (std::is_integral_v<Value> && !std::is_same_v<Value, bool>) {
      add_printed(std::to_string(value));
    } else {
      add_printed(script_json(value));
    }
  }

  // `value` is a result of script_json.
  void add_printed(std::string_view value) {
    if (!text_.empty() && std::string_view("[{:").find(text_.back()) == std::string_view::npos) text_ += ',';
    text_ += value;
  }

  const std::string& text() const { return text_; }

 private:
  void open(std::string_view opener, char closer) {
    add_printed(opener);
    closers_ += closer;
  }

  std::string text_;
  std::string closers_;
};

}  // namespace localsmt::batch
