// The network's inner loops, for each kind of vector instruction.
//
// Inputs have 8 bits and weights 7, so that two products always fit the 16 bits in which x86
// adds them. RUN such pairs are summed in 16 bits too, which saves a quarter of the work. Such
// a sum very seldom saturates, and then does so alike in every kernel.
#pragma once

#include <cstring>

#include "containers.hpp"

#if defined(__x86_64__) && defined(__GNUC__)
#define TAG_X86_KERNELS
#include <immintrin.h>
#endif

namespace tag {

constexpr Id RUN = 4;

template <class To, class From> To same_bits(From value) {
    To converted;
    std::memcpy(&converted, &value, sizeof converted);
    return converted;
}

// Four inputs' weights for each of 64 outputs.
struct alignas(64) Block {
    std::int8_t weights[64][4];
};

struct PortableKernel {
    static constexpr Id MOST_ROWS = 1;

    // Write each value's number of steps above `low`. `bytes` is padded to a multiple of 16.
    static void to_bytes(const float* values, Id count, float low, float steps_per_unit,
                         std::uint8_t* __restrict bytes) {
        for (Id at = 0; at < count; ++at)
            bytes[at] = std::uint8_t(Id((values[at] - low) * steps_per_unit + 0.5f));
    }

    template <class Visit> static void each_above(Range<float> values, float floor, Visit visit) {
        for (Id at = 0; at < values.size(); ++at)
            if (values[at] > floor) visit(at);
    }

    // `sums` is padded to whole vectors.
    static void add_by_class(const std::vector<float>& values, const std::vector<Id>& classes,
                             float* __restrict sums) {
        for (Id at = 0; at < size_of(classes); ++at) sums[at] += values[classes[at]];
    }

    // ROWS rows of `depth` groups of four bytes, by `depth` blocks.
    template <Id ROWS>
    static void multiply(const std::uint8_t* row, const Block* blocks, Id depth, Id (*sums)[64]) {
        Id totals[64] = {};
        for (Id first = 0; first < depth; first += RUN) {
            Id pairs[64][2] = {};
            for (Id at = first; at < first + RUN; ++at, row += 4)
                for (Id output = 0; output < 64; ++output) {
                    const std::int8_t* w = blocks[at].weights[output];
                    Id* own = pairs[output];
                    own[0] = std::clamp(own[0] + row[0] * w[0] + row[1] * w[1], -32768, 32767);
                    own[1] = std::clamp(own[1] + row[2] * w[2] + row[3] * w[3], -32768, 32767);
                }
            for (Id output = 0; output < 64; ++output)
                totals[output] += pairs[output][0] + pairs[output][1];
        }
        std::memcpy(sums, totals, sizeof totals);
    }
};

#ifdef TAG_X86_KERNELS
#define TAG_AVX2 __attribute__((target("avx2,fma")))
#define TAG_AVX512 __attribute__((target("avx2,fma,avx512f,avx512bw,avx512vl,avx512dq")))

inline Id four_bytes(const std::uint8_t* bytes) {
    Id packed;
    std::memcpy(&packed, bytes, 4);
    return packed;
}

struct Avx2Kernel : PortableKernel {
    template <class Visit>
    TAG_AVX2 static void each_above(Range<float> values, float floor, Visit visit) {
        Id at = 0;
        for (; at + 8 <= values.size(); at += 8) {
            __m256 above = _mm256_cmp_ps(_mm256_loadu_ps(&values[at]), _mm256_set1_ps(floor), _CMP_GT_OQ);
            for (Id lanes = _mm256_movemask_ps(above); lanes; lanes &= lanes - 1)
                visit(at + __builtin_ctz(lanes));
        }
        for (; at < values.size(); ++at)
            if (values[at] > floor) visit(at);
    }

    template <Id ROWS>
    TAG_AVX2 static void multiply(const std::uint8_t* row, const Block* blocks, Id depth,
                                  Id (*sums)[64]) {
        __m256i totals[8] = {};
        for (Id first = 0; first < depth; first += RUN)
            for (Id part = 0; part < 8; ++part) {
                __m256i run = {};
                for (Id at = 0; at < RUN; ++at) {
                    __m256i pairs = _mm256_maddubs_epi16(
                        _mm256_set1_epi32(four_bytes(row + 4 * (first + at))),
                        _mm256_load_si256((const __m256i*)blocks[first + at].weights + part));
                    run = at ? _mm256_adds_epi16(run, pairs) : pairs;
                }
                totals[part] = _mm256_add_epi32(totals[part], _mm256_madd_epi16(run, _mm256_set1_epi16(1)));
            }
        for (Id part = 0; part < 8; ++part) _mm256_storeu_si256((__m256i*)sums + part, totals[part]);
    }
};

struct Avx512Kernel {
    static constexpr Id MOST_ROWS = 4;

    static __mmask16 first_lanes(Id count) { return __mmask16((1 << std::clamp(count, 0, 16)) - 1); }

    TAG_AVX512 static void to_bytes(const float* values, Id count, float low, float steps_per_unit,
                                    std::uint8_t* bytes) {
        for (Id at = 0; at < count; at += 16) {
            __mmask16 lanes = first_lanes(count - at);
            __m512 steps = (_mm512_maskz_loadu_ps(lanes, values + at) - low) * steps_per_unit + 0.5f;
            _mm_storeu_si128((__m128i*)(bytes + at),
                             _mm512_maskz_cvtepi32_epi8(lanes, _mm512_maskz_cvttps_epi32(lanes, steps)));
        }
    }

    template <class Visit>
    TAG_AVX512 static void each_above(Range<float> values, float floor, Visit visit) {
        for (Id first = 0; first < values.size(); first += 64) {
            std::uint64_t above = 0;
            for (Id at = first; at < std::min(first + 64, values.size()); at += 16) {
                __mmask16 lanes = first_lanes(values.size() - at);
                lanes = _mm512_mask_cmp_ps_mask(lanes, _mm512_maskz_loadu_ps(lanes, &values[at]),
                                                _mm512_set1_ps(floor), _CMP_GT_OQ);
                above |= std::uint64_t(lanes) << (at - first);
            }
            for (; above; above &= above - 1) visit(first + __builtin_ctzll(above));
        }
    }

    TAG_AVX512 static void add_by_class(const std::vector<float>& values,
                                        const std::vector<Id>& classes, float* sums) {
        if (size_of(values) > 16) return PortableKernel::add_by_class(values, classes, sums);
        __m512 table = _mm512_maskz_loadu_ps(first_lanes(size_of(values)), values.data());
        for (Id at = 0, count = size_of(classes); at < count; at += 16) {
            __mmask16 lanes = first_lanes(count - at);
            __m512i own = _mm512_maskz_loadu_epi32(lanes, &classes[at]);
            _mm512_storeu_ps(sums + at,
                             _mm512_loadu_ps(sums + at) + _mm512_maskz_permutexvar_ps(lanes, own, table));
        }
    }

    template <Id ROWS>
    TAG_AVX512 static void multiply(const std::uint8_t* rows, const Block* blocks, Id depth,
                                    Id (*sums)[64]) {
        using Lanes = Id __attribute__((vector_size(64)));
        Lanes totals[ROWS][4] = {};
        for (Id first = 0; first < depth; first += RUN)
#pragma GCC unroll 4
            for (Id row = 0; row < ROWS; ++row)
#pragma GCC unroll 4
                for (Id part = 0; part < 4; ++part) {
                    __m512i run = {};
#pragma GCC unroll 4
                    for (Id at = 0; at < RUN; ++at) {
                        __m512i pairs = _mm512_maddubs_epi16(
                            _mm512_set1_epi32(four_bytes(rows + 4 * (row * depth + first + at))),
                            _mm512_load_si512(blocks[first + at].weights + 16 * part));
                        run = at ? _mm512_adds_epi16(run, pairs) : pairs;
                    }
                    totals[row][part] += (Lanes)_mm512_madd_epi16(run, _mm512_set1_epi16(1));
                }
        for (Id row = 0; row < ROWS; ++row)
            for (Id part = 0; part < 4; ++part)
                _mm512_storeu_si512(sums[row] + 16 * part, (__m512i)totals[row][part]);
    }
};

template <class Work> TAG_AVX2 __attribute__((flatten)) void with_avx2(Work& work) {
    work(Avx2Kernel());
}
template <class Work> TAG_AVX512 __attribute__((flatten)) void with_avx512(Work& work) {
    work(Avx512Kernel());
}
#endif

// Call `work` with the best kernel, up to `widest` bits, that this processor has. All of `work`
// is compiled for that kernel's instructions, so its plain loops are vectorised too.
template <class Work> void with_kernel(Id widest, Work work) {
#ifdef TAG_X86_KERNELS
    if (widest >= 512 && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
        return with_avx512(work);
    if (widest >= 256 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return with_avx2(work);
#endif
    work(PortableKernel());
}

}  // namespace tag
