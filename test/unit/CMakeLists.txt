find_package(GTest REQUIRED)

add_executable(decaf-unit-tests ArithmeticTest.cpp FloatTest.cpp FrontendTest.cpp
                                HandoutClassesTest.cpp PassOrderTest.cpp TextTest.cpp)
target_link_libraries(decaf-unit-tests PRIVATE DecafFrontend DecafOpt GTest::gtest_main)
target_include_directories(decaf-unit-tests PRIVATE ${PROJECT_SOURCE_DIR}/lib/Opt)
target_link_options(decaf-unit-tests PRIVATE LINKER:--gc-sections)
add_test(NAME unit COMMAND decaf-unit-tests)
