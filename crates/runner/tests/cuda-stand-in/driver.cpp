// A stand-in for libcuda.so: a card with two multiprocessors, whose memory is the host's. Like a
// real driver, it refuses a call without a context, a copy out of bounds, and a launch that asks
// for too much shared memory. A launch runs only when its stream is next used.
#include <dlfcn.h>

#include <cstring>
#include <functional>

#include "settings.h"

constexpr int SUCCESS = 0, INVALID_VALUE = 1, OUT_OF_MEMORY = 2, NO_DEVICE = 100,
              INVALID_IMAGE = 200, INVALID_CONTEXT = 201, NOT_FOUND = 500, UNKNOWN = 999;
constexpr int MULTIPROCESSOR_COUNT = 16, CAPABILITY_MAJOR = 75, CAPABILITY_MINOR = 76,
              MAX_SHARED_MEMORY_OPTIN = 97, MEMORY_POOLS_SUPPORTED = 115, CLUSTER_LAUNCH = 120;
constexpr int MAX_DYNAMIC_SHARED_SIZE = 8;

struct Function {
    void (*launch)(unsigned blocks, unsigned threads, void*** arguments);
    unsigned most_shared_bytes = 48 * 1024;
};

struct Stream {
    std::function<void()> launch;

    void finish() {
        if (launch) launch();
        launch = nullptr;
    }
};

static std::recursive_mutex card;
static int the_context;
static thread_local void* current_context;
static std::map<char*, size_t> allocations;

static long shared_bytes() { return setting("STAND_IN_SHARED_KIB", 227) * 1024; }

static bool is_allocated(char* first, size_t bytes) {
    auto next = allocations.upper_bound(first);
    if (next == allocations.begin()) return false;
    auto [start, size] = *std::prev(next);
    return first + bytes <= start + size;
}

#define ENTER                    \
    std::lock_guard guard(card); \
    if (must_fail(__func__)) return UNKNOWN
#define ENTER_THE_CONTEXT \
    ENTER;                \
    if (current_context != &the_context) return INVALID_CONTEXT

extern "C" {

int cuGetErrorString(int, const char** text) {
    *text = "an error of the stand-in";
    return SUCCESS;
}

int cuInit(unsigned) {
    ENTER;
    return setting("STAND_IN_CARDS", 1) > 0 ? SUCCESS : NO_DEVICE;
}

int cuDriverGetVersion(int* version) {
    ENTER;
    *version = setting("STAND_IN_DRIVER", 12) * 1000;
    return SUCCESS;
}

int cuDeviceGetCount(int* count) {
    ENTER;
    *count = 1;
    return SUCCESS;
}

int cuDeviceGet(int* device, int ordinal) {
    ENTER;
    *device = ordinal;
    return SUCCESS;
}

int cuDeviceGetName(char* name, int length, int) {
    ENTER;
    strncpy(name, "Stand-in", length);
    return SUCCESS;
}

int cuDeviceGetAttribute(int* value, int attribute, int) {
    ENTER;
    switch (attribute) {
        case MULTIPROCESSOR_COUNT: *value = 2; break;
        case CAPABILITY_MAJOR: *value = setting("STAND_IN_CAPABILITY", 9); break;
        case CAPABILITY_MINOR: *value = 0; break;
        case MAX_SHARED_MEMORY_OPTIN: *value = shared_bytes(); break;
        case MEMORY_POOLS_SUPPORTED: *value = 1; break;
        case CLUSTER_LAUNCH: *value = setting("STAND_IN_CAPABILITY", 9) >= 9; break;
        default: return INVALID_VALUE;
    }
    return SUCCESS;
}

int cuDevicePrimaryCtxRetain(void** context, int) {
    ENTER;
    *context = &the_context;
    return SUCCESS;
}

int cuDevicePrimaryCtxSetFlags_v2(int, unsigned) {
    ENTER;
    return SUCCESS;
}

int cuDevicePrimaryCtxRelease_v2(int) {
    ENTER;
    return SUCCESS;
}

int cuCtxGetCurrent(void** context) {
    ENTER;
    *context = current_context;
    return SUCCESS;
}

int cuCtxSetCurrent(void* context) {
    ENTER;
    current_context = context;
    return SUCCESS;
}

int cuModuleLoadData(void** module, const char* path) {
    ENTER_THE_CONTEXT;
    *module = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    return *module ? SUCCESS : INVALID_IMAGE;
}

int cuModuleUnload(void*) {
    ENTER_THE_CONTEXT;
    return SUCCESS;
}

int cuModuleGetFunction(Function** function, void* module, const char* name) {
    ENTER_THE_CONTEXT;
    if (strcmp(name, "advance") != 0) return NOT_FOUND;
    *function = new Function{reinterpret_cast<decltype(Function::launch)>(dlsym(module, "launch"))};
    return SUCCESS;
}

int cuFuncSetAttribute(Function* function, int attribute, int value) {
    ENTER_THE_CONTEXT;
    if (attribute != MAX_DYNAMIC_SHARED_SIZE || value > shared_bytes()) return INVALID_VALUE;
    function->most_shared_bytes = value;
    return SUCCESS;
}

int cuOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int* blocks, Function*, int, size_t,
                                                         unsigned) {
    ENTER_THE_CONTEXT;
    *blocks = 1;
    return SUCCESS;
}

int cuOccupancyMaxActiveClusters(int* clusters, Function*, const void*) {
    ENTER_THE_CONTEXT;
    *clusters = setting("STAND_IN_CLUSTERS", 2);
    return SUCCESS;
}

int cuStreamCreate(Stream** stream, unsigned) {
    ENTER_THE_CONTEXT;
    *stream = new Stream;
    return SUCCESS;
}

int cuStreamSynchronize(Stream* stream) {
    ENTER_THE_CONTEXT;
    stream->finish();
    return SUCCESS;
}

int cuStreamDestroy_v2(Stream* stream) {
    ENTER_THE_CONTEXT;
    delete stream;
    return SUCCESS;
}

int cuMemAllocAsync(char** pointer, size_t bytes, Stream*) {
    ENTER_THE_CONTEXT;
    size_t used = bytes;
    for (auto [start, size] : allocations) used += size;
    if (used > setting("STAND_IN_MEMORY_KIB", 1 << 20) * 1024ul) return OUT_OF_MEMORY;
    *pointer = static_cast<char*>(malloc(bytes));
    allocations[*pointer] = bytes;
    return SUCCESS;
}

int cuMemFreeAsync(char* pointer, Stream* stream) {
    ENTER_THE_CONTEXT;
    stream->finish();
    if (!allocations.erase(pointer)) return INVALID_VALUE;
    free(pointer);
    return SUCCESS;
}

int cuMemsetD8Async(char* to, unsigned char value, size_t bytes, Stream* stream) {
    ENTER_THE_CONTEXT;
    if (!is_allocated(to, bytes)) return INVALID_VALUE;
    stream->finish();
    memset(to, value, bytes);
    return SUCCESS;
}

int cuMemcpyHtoDAsync_v2(char* to, const char* from, size_t bytes, Stream* stream) {
    ENTER_THE_CONTEXT;
    if (!is_allocated(to, bytes)) return INVALID_VALUE;
    stream->finish();
    memcpy(to, from, bytes);
    return SUCCESS;
}

int cuMemcpyDtoHAsync_v2(char* to, char* from, size_t bytes, Stream* stream) {
    ENTER_THE_CONTEXT;
    if (!is_allocated(from, bytes)) return INVALID_VALUE;
    stream->finish();
    memcpy(to, from, bytes);
    return SUCCESS;
}

int cuLaunchKernel(Function* function, unsigned blocks, unsigned, unsigned, unsigned threads,
                   unsigned, unsigned, unsigned shared, Stream* stream, char*** arguments, void*) {
    ENTER_THE_CONTEXT;
    if (blocks == 0 || shared > function->most_shared_bytes) return INVALID_VALUE;
    stream->finish();
    stream->launch = [=, states = *arguments[0], tasks = *arguments[1], reports = *arguments[2]] {
        void* values[] = {states, tasks, reports};
        void** pointers[] = {&values[0], &values[1], &values[2]};
        function->launch(blocks, threads, pointers);
        // This is the last bit of the last entry of the last state.
        if (setting("STAND_IN_FLIPS_A_BIT", 0)) states[allocations[states] - 8] ^= 1;
    };
    return SUCCESS;
}

}  // extern "C"
