localsmt_module(solver_io deps::z deps::bz2 deps::lzma deps::zstd)
