# Defines the imported targets, for an installed Corelax and for one that is built as part of another project.
function(corelax_import_targets library_directory include_directories system_libraries)
  add_library(corelax::corelax SHARED IMPORTED ${ARGN})
  set_target_properties(corelax::corelax PROPERTIES
    IMPORTED_LOCATION "${library_directory}/libcorelax.so.0"
    IMPORTED_SONAME libcorelax.so.0
    INTERFACE_INCLUDE_DIRECTORIES "${include_directories}")

  string(REGEX MATCHALL "-l[^ \n]+" system_libraries "${system_libraries}")
  list(TRANSFORM system_libraries REPLACE "^-l" "")
  set(targets static ipasir ipamir)
  set(archives corelax ipasircorelax ipamircorelax)
  foreach(target archive IN ZIP_LISTS targets archives)
    add_library(corelax::${target} STATIC IMPORTED ${ARGN})
    set_target_properties(corelax::${target} PROPERTIES
      IMPORTED_LOCATION "${library_directory}/lib${archive}.a"
      INTERFACE_INCLUDE_DIRECTORIES "${include_directories}"
      INTERFACE_LINK_LIBRARIES "${system_libraries}")
  endforeach()

  # Raises the language level of C++ clients only, and only where it is lower.
  if(CMAKE_CXX_COMPILER_LOADED)
    set_property(TARGET corelax::corelax corelax::static PROPERTY INTERFACE_COMPILE_FEATURES cxx_std_17)
  endif()
endfunction()
