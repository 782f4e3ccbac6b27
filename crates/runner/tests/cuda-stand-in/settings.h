// The tests steer both stand-ins through variables of the environment.
#include <cstdio>
#include <cstdlib>
#include <map>
#include <mutex>
#include <string>

static long setting(const char* name, long usual) {
    const char* text = getenv(name);
    return text ? atol(text) : usual;
}

static void write_to_the_log(const std::string& line) {
    if (const char* path = getenv("STAND_IN_LOG")) {
        FILE* log = fopen(path, "a");
        fprintf(log, "%s\n", line.c_str());
        fclose(log);
    }
}

// STAND_IN_FAILS="cuInit 1" makes the first call of cuInit fail.
static bool must_fail(const std::string& function) {
    static std::mutex lock;
    static std::map<std::string, int> calls;
    std::lock_guard guard(lock);
    std::string call = function + " " + std::to_string(++calls[function]);
    write_to_the_log(call);
    const char* failing = getenv("STAND_IN_FAILS");
    return failing && call == failing;
}
