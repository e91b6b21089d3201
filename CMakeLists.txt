# For FetchContent and add_subdirectory: builds the libraries with cargo and offers the same targets as the installed
# package. To install Corelax itself, use `make install`.
cmake_minimum_required(VERSION 3.18)
file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(corelax VERSION ${version} LANGUAGES C)

find_program(CORELAX_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT CORELAX_CARGO)
  message(FATAL_ERROR "Building Corelax needs Rust, but cargo was not found. Install it, or set CORELAX_CARGO.")
endif()
set(CORELAX_CARGO_PROFILE release CACHE STRING "Cargo's profile: release, or dev to check invariants slowly")
set(CORELAX_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")

string(REGEX REPLACE "^dev$" debug profile_directory ${CORELAX_CARGO_PROFILE})
set(libraries "${PROJECT_BINARY_DIR}/lib")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.rs src/*.cpp)
# The compiler that was named when the project was configured builds CaDiCaL, and decides the C++ runtime.
set(CORELAX_CXX "$ENV{CXX}" CACHE STRING "The C++ compiler for CaDiCaL, or empty for c++")
set(with_compiler "${CMAKE_COMMAND}" -E env --unset=CXX)
if(CORELAX_CXX)
  list(APPEND with_compiler "CXX=${CORELAX_CXX}")
endif()
execute_process(COMMAND ${with_compiler} sh "${PROJECT_SOURCE_DIR}/packaging/toolchain.sh"
                OUTPUT_VARIABLE system_libraries)

add_custom_command(
  OUTPUT "${libraries}/libcorelax.so.0" "${libraries}/libcorelax.a"
         "${libraries}/libipasircorelax.a" "${libraries}/libipamircorelax.a"
  COMMAND ${with_compiler} sh packaging/toolchain.sh "${CORELAX_CARGO}" build --locked --lib --no-default-features
          --profile ${CORELAX_CARGO_PROFILE} --target-dir "${CORELAX_CARGO_TARGET_DIR}"
  COMMAND ${with_compiler} "CC=${CMAKE_C_COMPILER}" sh packaging/libraries.sh
          "${CORELAX_CARGO_TARGET_DIR}/${profile_directory}/libcorelax.a" "${libraries}" ${PROJECT_VERSION}
  DEPENDS ${sources} build.rs Cargo.toml Cargo.lock packaging/libraries.sh packaging/exported-symbols.txt
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMENT "Building Corelax"
  USES_TERMINAL VERBATIM)
add_custom_target(corelax_libraries ALL DEPENDS "${libraries}/libcorelax.a")

include(packaging/corelax-targets.cmake)
corelax_import_targets("${libraries}" "${PROJECT_SOURCE_DIR}/include;${PROJECT_SOURCE_DIR}/bindings/cpp"
                       "${system_libraries}" GLOBAL)
foreach(target corelax static ipasir ipamir)
  add_dependencies(corelax::${target} corelax_libraries)
endforeach()
