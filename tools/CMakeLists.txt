add_subdirectory(nl)
add_subdirectory(command)
