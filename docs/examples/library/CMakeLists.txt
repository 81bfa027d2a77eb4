cmake_minimum_required(VERSION 3.25)
project(count-checks CXX)

find_package(Decaf 1.0 REQUIRED)
add_executable(count-checks main.cpp)
target_link_libraries(count-checks PRIVATE Decaf::Frontend)
