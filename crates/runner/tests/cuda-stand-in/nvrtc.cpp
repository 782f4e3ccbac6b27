// A stand-in for libnvrtc.so. It compiles the kernel's own source for the CPU, with g++. Its
// "cubin" is the path of the library that this gives.
#include <unistd.h>

#include <cstring>
#include <fstream>

#include "settings.h"

constexpr int SUCCESS = 0, COMPILATION_ERROR = 6, INTERNAL_ERROR = 11;

struct Program {
    std::string source, library, log;
};

static int version() { return setting("STAND_IN_NVRTC", VERSION); }

#define ENTER \
    if (must_fail(__func__)) return INTERNAL_ERROR

extern "C" {

int nvrtcVersion(int* major, int* minor) {
    ENTER;
    *major = version();
    *minor = 0;
    return SUCCESS;
}

int nvrtcGetNumSupportedArchs(int* count) {
    ENTER;
    *count = 3;
    return SUCCESS;
}

// Like the real ones, version 13 lacks the oldest card, and an early version 12 the newest.
int nvrtcGetSupportedArchs(int* architectures) {
    ENTER;
    architectures[0] = version() < 13 ? 70 : 120;
    architectures[1] = 80;
    architectures[2] = 90;
    return SUCCESS;
}

int nvrtcCreateProgram(Program** program, const char* source, const char*, int, void*, void*) {
    ENTER;
    *program = new Program{source, "", ""};
    return SUCCESS;
}

int nvrtcCompileProgram(Program* program, int count, const char** options) {
    ENTER;
    std::string definitions;
    bool may_fuse = true;
    for (int i = 0; i < count; i++) {
        if (strncmp(options[i], "-D", 2) == 0) definitions += std::string(" ") + options[i];
        if (strncmp(options[i], "-arch=sm_", 9) == 0) {
            definitions += std::string(" -D__CUDA_ARCH__=") + (options[i] + 9) + "0";
        }
        if (strcmp(options[i], "-fmad=false") == 0) may_fuse = false;
    }
    write_to_the_log("#" + definitions);
    if (may_fuse) {
        program->log = "the real NVRTC would fuse multiply-adds";
        return COMPILATION_ERROR;
    }
    // Each kernel is compiled once for all tests. Two may do it at once, so the file is renamed.
    size_t hash = std::hash<std::string>()(program->source + definitions);
    program->library = FOLDER "/kernel-" + std::to_string(hash) + ".so";
    if (access(program->library.c_str(), R_OK) == 0) return SUCCESS;
    std::string draft = program->library + "." + std::to_string(gettid());
    std::ofstream(draft + ".cpp") << program->source;
    std::string command = "g++ -std=c++17 -O2 -ffp-contract=off -shared -fPIC -fvisibility=hidden "
                          "-include '" FOLDER "/fibres.h'" +
                          definitions + " '" + draft + ".cpp' -o '" + draft + "'";
    bool is_built = system(command.c_str()) == 0;
    return is_built && rename(draft.c_str(), program->library.c_str()) == 0 ? SUCCESS
                                                                            : COMPILATION_ERROR;
}

int nvrtcGetProgramLogSize(Program* program, size_t* size) {
    ENTER;
    *size = program->log.size() + 1;
    return SUCCESS;
}

int nvrtcGetProgramLog(Program* program, char* log) {
    ENTER;
    strcpy(log, program->log.c_str());
    return SUCCESS;
}

int nvrtcGetCUBINSize(Program* program, size_t* size) {
    ENTER;
    *size = program->library.size() + 1;
    return SUCCESS;
}

int nvrtcGetCUBIN(Program* program, char* cubin) {
    ENTER;
    strcpy(cubin, program->library.c_str());
    return SUCCESS;
}

int nvrtcDestroyProgram(Program** program) {
    ENTER;
    delete *program;
    return SUCCESS;
}

}  // extern "C"
