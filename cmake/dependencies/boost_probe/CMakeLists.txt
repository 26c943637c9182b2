# Sets LOCALSMT_SYSTEM_BOOST_FITS if the system has a Boost.MPI that was built for our MPI. MPI's handle types are part
# of Boost's symbol names, so one built for another family of MPI fails to link. In a folder of its own, the targets
# that the search imports do not stand in the way of those that we may have to build.
unset(LOCALSMT_SYSTEM_BOOST_FITS CACHE)
find_package(Boost 1.74 CONFIG QUIET COMPONENTS mpi serialization)
if(Boost_FOUND)
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_LIBRARIES Boost::mpi Boost::serialization MPI::MPI_CXX)
  # Declared here because Boost's header takes seconds to compile, and this runs at every configuration.
  check_cxx_source_compiles([[
    #include <mpi.h>
    namespace boost::mpi {
    enum comm_create_kind { comm_duplicate };
    struct communicator { communicator(const MPI_Comm&, comm_create_kind); };
    }
    int main() { boost::mpi::communicator world(MPI_COMM_WORLD, boost::mpi::comm_duplicate); }
  ]] LOCALSMT_SYSTEM_BOOST_FITS)
endif()
