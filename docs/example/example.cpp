// Reads a script, adds a constraint built from terms, and prints the model.
#include <localsmt/localsmt.h>

#include <iostream>

int main() try {
  localsmt::Formula formula = localsmt::Formula::from_text(R"(
    (declare-const width Int)
    (declare-const height Int)
    (assert (< 1 height width)))");
  const localsmt::Term width = formula.find("width");
  const localsmt::Term height = formula.find("height");
  const localsmt::Term area = formula.apply("*", {width, height});
  formula.add_assertion(formula.apply("=", {area, formula.integer(35)}));

  localsmt::Options options;
  options.cutoff = std::chrono::seconds(10);
  const localsmt::Result result = formula.solve(options);
  if (!result.model) {
    std::cout << "unknown\n";
    return 1;
  }
  std::cout << result.model->integer(width) << " x " << result.model->integer(height) << " = "
            << result.model->integer(area) << '\n';
} catch (const localsmt::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
