# The libraries that the core links. ben-jose-config.cmake.in finds the same ones for users of the
# static libraries.

find_package(Boost REQUIRED COMPONENTS filesystem)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

set(BJ_DEPENDENCIES
  Boost::filesystem BZip2::BZip2 LibLZMA::LibLZMA OpenSSL::Crypto SQLite::SQLite3 Threads::Threads
  ZLIB::ZLIB gmpxx gmp zstd)
# The same, for a link line that is not CMake's.
set(BJ_DEPENDENCY_FLAGS -lboost_filesystem -lcrypto -lsqlite3 -lgmpxx -lgmp -lbz2 -llzma -lz -lzstd)
