find_package(ZLIB REQUIRED)
localsmt_module(batch_store fmt::fmt nlohmann_json::nlohmann_json Threads::Threads ZLIB::ZLIB)
