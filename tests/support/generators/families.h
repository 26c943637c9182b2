// The families of generated instances. Each imitates the shape of a family of SMT-LIB and has a planted model.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "generators/instance.h"
#include "generators/random.h"

namespace localsmt::generators {

Instance queens(std::size_t size, Random& random);
Instance job_shop(std::size_t size, Random& random);
Instance temporal(std::size_t size, Random& random);
Instance transition_system(std::size_t size, Random& random);
Instance hamiltonian_cycle(std::size_t size, Random& random);
Instance knights_tour(std::size_t size, Random& random);
Instance interleaving(std::size_t size, Random& random);
Instance dense_linear(std::size_t size, Random& random);
Instance sparse_linear(std::size_t size, Random& random);
Instance farkas_safety(std::size_t size, Random& random);
Instance farkas_termination(std::size_t size, Random& random);
Instance farkas_closing(std::size_t size, Random& random);
Instance farkas_boolean(std::size_t size, Random& random);
Instance matrix_interpretation(std::size_t size, Random& random);
Instance constant_multiplication(std::size_t size, Random& random);

struct Family {
  std::string_view name;
  std::string_view logic;
  std::string_view description;  // says what the size is
  std::size_t smallest;
  std::size_t largest;
  Instance (*build)(std::size_t size, Random& random);
};

std::span<const Family> families();

struct Recipe {
  std::string_view family;
  std::size_t size;
  std::uint64_t seed;
};

struct Generated {
  std::string name;  // in SMT-LIB's layout, without a suffix: LOGIC/FAMILY/FAMILY-SIZE-SEED
  std::string script;
  std::string model;
};

// Throws std::invalid_argument for an unknown family or a size outside its range.
Generated generate(const Recipe& recipe);

}  // namespace localsmt::generators
