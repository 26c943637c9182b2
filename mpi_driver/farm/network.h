// Bytes between ranks, without ever blocking. This is all of MPI that the program uses.
#pragma once

#include <memory>
#include <optional>
#include <string>

namespace localsmt::batch {

// What the launcher's variables say, before MPI is started; none without a launcher.
std::optional<int> launcher_rank();

struct Parcel {
  int source = 0;
  std::string bytes;
};

class Network {
 public:
  Network();
  ~Network();

  int rank() const;
  int size() const;

  // To a dead rank, it is lost without a word.
  void send(int rank, std::string bytes);
  // In the order of sending, for each source.
  std::optional<Parcel> receive();

  // With a rank missing, MPI cannot be shut down in order: the process ends here, with `exit_code`.
  void leave(bool all_present, int exit_code);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace localsmt::batch
