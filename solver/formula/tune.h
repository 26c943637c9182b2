#pragma once
#include <cstdlib>
#define TUNE(name, fallback)                                                                 \
  ([] {                                                                                      \
    static const int tuned_ = std::getenv(name) ? std::atoi(std::getenv(name)) : (fallback); \
    return tuned_;                                                                           \
  }())
