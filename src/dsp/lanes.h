/* The compiler's own vector type: one AVX register, or two of SSE or NEON, or plain floats.
 * Functions take and give it through pointers, as its calling convention depends on the target. */
#ifndef EVE_DSP_LANES_H
#define EVE_DSP_LANES_H

enum {
    EVE_LANES = 8
};

typedef float eve_lanes
    __attribute__((vector_size(EVE_LANES * sizeof(float)), aligned(4), may_alias));

/* The lanes that begin i floats into an array. */
#define EVE_AT(pointer, i) (*(eve_lanes *)((float *)(pointer) + (i)))

#if defined(__clang__) || __GNUC__ >= 12
#define EVE_SHUFFLED(v, ...) __builtin_shufflevector(v, v, __VA_ARGS__)
#else
typedef int eve_lane_indices __attribute__((vector_size(sizeof(eve_lanes))));
#define EVE_SHUFFLED(v, ...) __builtin_shuffle(v, (eve_lane_indices){__VA_ARGS__})
#endif

#endif
