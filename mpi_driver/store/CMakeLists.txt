localsmt_module(batch_store Boost::headers deps::z fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)
