# Writes CResults.inc: the functions of this system's C library whose results are narrower
# than 64 bits, as its own headers declare them.

set(source "")
foreach(header arpa/inet ctype dirent fcntl fnmatch getopt inttypes locale malloc math poll
               pthread regex sched semaphore setjmp signal stdio stdio_ext stdlib string strings
               sys/file sys/ioctl sys/mman sys/resource sys/select sys/socket sys/stat sys/time
               sys/wait termios threads time unistd wchar wctype)
  string(APPEND source "#include <${header}.h>\n")
endforeach()
file(CONFIGURE OUTPUT headers.c CONTENT "@source@" @ONLY)
execute_process(
  COMMAND ${DECAF_CLANG} -D_GNU_SOURCE -fsyntax-only -fno-color-diagnostics -Xclang -ast-dump
          ${CMAKE_CURRENT_BINARY_DIR}/headers.c
  OUTPUT_VARIABLE tree COMMAND_ERROR_IS_FATAL ANY)

function(functions_returning types result)
  string(REGEX MATCHALL " [A-Za-z_0-9]+ '(__)?(${types}) \\(" found "${tree}")
  list(TRANSFORM found REPLACE " '.*" "")
  list(REMOVE_DUPLICATES found)
  list(JOIN found "" ${result})
  return(PROPAGATE ${result})
endfunction()

functions_returning("int|int32_t|pid_t" signed)
functions_returning("unsigned int|uint32_t|uint16_t|wint_t|[ug]id_t|mode_t|useconds_t|in_addr_t"
                    unsigned)
file(CONFIGURE OUTPUT CResults.inc @ONLY CONTENT [[
static constexpr char ReturnInt[] = "@signed@ ";
static constexpr char ReturnUnsigned[] = "@unsigned@ ";
]])
