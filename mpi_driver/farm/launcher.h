// What a rank knows of the program that started it.
#pragma once

namespace localsmt::batch {

// mpirun waits for the daemon of a lost host for ever, even after MPI_Abort. If it runs on this host, this leaves a
// process behind that gives it some seconds to end, and then ends it.
void see_launcher_out();

// Whether MPI_Abort on one rank is known to end this one too. Under --enable-recovery it does not.
bool abort_ends_every_rank();

}  // namespace localsmt::batch
