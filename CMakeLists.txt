cmake_minimum_required(VERSION 3.24)
project(steinercut VERSION 0.2.0 LANGUAGES CXX)

option(STEINERCUT_WERROR "Treat warnings as errors" OFF)
option(STEINERCUT_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(MSVC)
  # The sources are UTF-8, whatever the machine's code page.
  add_compile_options(/utf-8)
else()
  add_compile_options(-Wall -Wextra -Wpedantic)
  # Clang reports a deprecated call within the stable_sort of libstdc++ 12.
  add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-error=deprecated-declarations>)
endif()
set(CMAKE_COMPILE_WARNING_AS_ERROR ${STEINERCUT_WERROR})
if(STEINERCUT_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS cpp/steinercut/*.cpp)
add_library(steinercut STATIC ${core_sources})
add_library(steinercut::steinercut ALIAS steinercut)
target_compile_features(steinercut PUBLIC cxx_std_20)
target_include_directories(steinercut PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp>
                                             $<INSTALL_INTERFACE:include>)
set_target_properties(steinercut PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
# As plain flags, so that a project that uses the installed target need not look for threads.
find_package(Threads REQUIRED)
target_link_libraries(steinercut PUBLIC ${CMAKE_THREAD_LIBS_INIT})
target_precompile_headers(steinercut PRIVATE <algorithm> <chrono> <memory> <random> <span> <vector>)

add_library(steinercut_c SHARED cpp/c/steinercut.cpp)
add_library(steinercut::c ALIAS steinercut_c)
target_link_libraries(steinercut_c PRIVATE steinercut)
target_include_directories(steinercut_c PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/c>
                                               $<INSTALL_INTERFACE:include>)
set_target_properties(steinercut_c PROPERTIES EXPORT_NAME c SOVERSION 1 CXX_VISIBILITY_PRESET hidden)

if(SKBUILD)
  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(pybind11 CONFIG REQUIRED)
  file(GLOB binding_sources CONFIGURE_DEPENDS cpp/bindings/*.cpp)
  pybind11_add_module(_core NO_EXTRAS ${binding_sources})
  # Compiled together, the bindings share the instances of pybind11's templates.
  set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  # One file of all bindings has more sections than MSVC allows by default.
  target_compile_options(_core PRIVATE $<$<CXX_COMPILER_ID:MSVC>:/bigobj>)
  target_link_libraries(_core PRIVATE steinercut)
  install(TARGETS _core DESTINATION steinercut)
  # A wheel leaves the library out, but its build folder can still install that component.
  set(unless_asked_for EXCLUDE_FROM_ALL)
endif()

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/steinercut)
set(as_library COMPONENT library ${unless_asked_for})
install(TARGETS steinercut steinercut_c EXPORT steinercut
        ARCHIVE ${as_library} LIBRARY ${as_library} RUNTIME ${as_library})
install(FILES cpp/c/steinercut.h DESTINATION include ${as_library})
set(public_headers
    deadline tolerances graph/graph flow/gomory_hu flow/max_flow flow/min_cost_flow
    separators/capacity_cuts separators/comb_cuts separators/connectivity separators/cut
    separators/depot_cuts separators/directed_cuts separators/odd_cuts separators/precedence_cuts
    separators/steiner_cuts separators/zero_half)
foreach(header IN LISTS public_headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES cpp/steinercut/${header}.hpp DESTINATION include/steinercut/${folder} ${as_library})
endforeach()
install(EXPORT steinercut NAMESPACE steinercut:: FILE steinercutConfig.cmake
        DESTINATION ${package_folder} ${as_library})
# A program written against one release keeps working with every later one.
write_basic_package_version_file(steinercutConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/steinercutConfigVersion.cmake DESTINATION ${package_folder}
        ${as_library})
