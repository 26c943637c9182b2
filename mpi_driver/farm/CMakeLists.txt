localsmt_module(batch_farm batch_campaign batch_process batch_schedule batch_verdict Boost::mpi Boost::serialization
                MPI::MPI_CXX)
