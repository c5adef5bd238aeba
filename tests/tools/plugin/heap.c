#include "tools/plugin/heap.h"

#include <errno.h>
#include <stdint.h> /* for __GLIBC__ */

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED 1
#endif
#endif

static _Thread_local volatile size_t n_calls;

size_t
heap_calls(void)
{
    return n_calls;
}

#if defined(SANITIZED)

int install_hooks(
    void (*allocated)(const volatile void *, size_t),
    void (*freed)(const volatile void *)) __asm__("__sanitizer_install_malloc_and_free_hooks");

static void
count_allocation(const volatile void *block, size_t size)
{
    (void)block;
    (void)size;
    n_calls++;
}

static void
count_free(const volatile void *block)
{
    count_allocation(block, 0);
}

bool
heap_watch(void)
{
    static bool installed;
    return installed = installed || install_hooks(count_allocation, count_free);
}

#elif defined(__GLIBC__)

void *libc_malloc(size_t size) __asm__("__libc_malloc");
void *libc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *libc_realloc(void *block, size_t size) __asm__("__libc_realloc");
void *libc_memalign(size_t alignment, size_t size) __asm__("__libc_memalign");
void libc_free(void *block) __asm__("__libc_free");

#pragma GCC visibility push(default)

void *
malloc(size_t size)
{
    n_calls++;
    return libc_malloc(size);
}

void *
calloc(size_t count, size_t size)
{
    n_calls++;
    return libc_calloc(count, size);
}

void *
realloc(void *block, size_t size)
{
    n_calls++;
    return libc_realloc(block, size);
}

void *
memalign(size_t alignment, size_t size)
{
    n_calls++;
    return libc_memalign(alignment, size);
}

void *
aligned_alloc(size_t alignment, size_t size)
{
    return memalign(alignment, size);
}

int
posix_memalign(void **out, size_t alignment, size_t size)
{
    *out = memalign(alignment, size);
    return *out ? 0 : ENOMEM;
}

void
free(void *block)
{
    n_calls++;
    libc_free(block);
}

#pragma GCC visibility pop

bool
heap_watch(void)
{
    return true;
}

#else

bool
heap_watch(void)
{
    return false;
}

#endif
