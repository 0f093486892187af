// A linear layer in 8-bit integers, with a kernel for each kind of vector instruction.
//
// Inputs have 8 bits and weights 7, so that two products always fit the 16 bits in which x86
// adds them. RUN such pairs are summed in 16 bits too, which saves a quarter of the work. Such
// a sum very seldom saturates, and then does so alike in every kernel. A row's result does not
// depend on the rows beside it.
#pragma once

#include <cmath>
#include <cstring>

#include "containers.hpp"

#if defined(__x86_64__) && defined(__GNUC__)
#define TAG_X86_KERNELS
#include <immintrin.h>
#endif

namespace tag {

constexpr Id RUN = 4;

constexpr Id round_up(Id size, Id unit) { return (size + unit - 1) / unit * unit; }

// Rows of floats, padded so that kernels may work in whole vectors.
struct Matrix {
    Id stride = 0;
    std::vector<float> values;

    void reset(Id rows, Id width) {
        stride = round_up(width, 64);
        values.assign(std::size_t(rows) * stride, 0);
    }
    float* operator[](Id row) { return values.data() + std::size_t(row) * stride; }
    const float* operator[](Id row) const { return values.data() + std::size_t(row) * stride; }
};

// Rows of bytes, each of which stands for low + step * byte.
struct ByteRows {
    Id stride = 0;
    std::vector<std::uint8_t> bytes;
    std::vector<float> lows, steps;

    void reset(Id width) {
        stride = round_up(width, 4 * RUN);
        bytes.clear();
        lows.clear();
        steps.clear();
    }

    void add(const float* values, Id width) {
        constexpr Id LANES = 16;
        float least[LANES] = {}, most[LANES] = {}, low = 0, high = 0;
        Id at = 0;
        for (; at + LANES <= width; at += LANES) {
#pragma GCC unroll 1
            for (Id lane = 0; lane < LANES; ++lane) {
                float value = values[at + lane];
                least[lane] = value < least[lane] ? value : least[lane];
                most[lane] = value > most[lane] ? value : most[lane];
            }
        }
        for (; at < width; ++at) low = std::min(low, values[at]), high = std::max(high, values[at]);
        for (Id lane = 0; lane < LANES; ++lane)
            low = std::min(low, least[lane]), high = std::max(high, most[lane]);
        float step = std::max((high - low) / 255, 1e-20f), inverse = 1 / step;
        lows.push_back(low);
        steps.push_back(step);
        bytes.resize(bytes.size() + stride);
        std::uint8_t* __restrict row = bytes.data() + bytes.size() - stride;
        for (at = 0; at < width; ++at) row[at] = std::uint8_t(Id((values[at] - low) * inverse + 0.5f));
    }
};

// Four inputs' weights for each of 64 outputs.
struct alignas(64) Block {
    std::int8_t weights[64][4];
};

// Each kernel multiplies ROWS rows of `depth` groups of four bytes by `depth` blocks.
struct PortableKernel {
    static constexpr Id MOST_ROWS = 1;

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

struct Avx2Kernel {
    static constexpr Id MOST_ROWS = 1;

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

class Linear {
public:
    Id inputs = 0, outputs = 0;

    // `weights` has a row for each input. `bias` may be null.
    void set(const float* weights, const float* bias, Id input_count, Id output_count) {
        inputs = input_count;
        outputs = output_count;
        depth_ = round_up(inputs, 4 * RUN) / 4;
        Id padded = round_up(outputs, 64);
        blocks_.assign(std::size_t(depth_) * (padded / 64), Block{});
        scales_.assign(padded, 1e-20f);
        totals_.assign(padded, 0);
        bias_.assign(padded, 0);
        if (bias) std::copy(bias, bias + outputs, bias_.begin());
        auto each_weight = [&](auto visit) {
            for (Id input = 0; input < inputs; ++input)
                for (Id output = 0; output < outputs; ++output)
                    visit(input, output, weights[std::size_t(input) * outputs + output]);
        };
        each_weight([&](Id, Id output, float weight) {
            scales_[output] = std::max(scales_[output], std::abs(weight) / 63);
        });
        each_weight([&](Id input, Id output, float weight) {
            Id level = Id(weight / scales_[output] + 64.5f) - 64;
            Block& block = blocks_[std::size_t(output / 64) * depth_ + input / 4];
            block.weights[output % 64][input % 4] = std::int8_t(level);
            totals_[output] += level * scales_[output];
        });
    }

    // Add the layer's outputs to the first rows of `result`.
    template <class Kernel> void add_to(Matrix& result, const ByteRows& rows) const {
        constexpr Id MOST = Kernel::MOST_ROWS;
        for (Id first = 0; first < outputs; first += 64) {
            Id row = 0;
            for (; row + MOST <= size_of(rows.lows); row += MOST)
                add_tile<Kernel, MOST>(result, rows, row, first);
            for (; row < size_of(rows.lows); ++row) add_tile<Kernel, 1>(result, rows, row, first);
        }
    }

private:
    template <class Kernel, Id ROWS>
    void add_tile(Matrix& result, const ByteRows& rows, Id top, Id first) const {
        alignas(64) Id sums[ROWS][64];
        Kernel::template multiply<ROWS>(rows.bytes.data() + std::size_t(top) * rows.stride,
                                        blocks_.data() + std::size_t(first / 64) * depth_, depth_,
                                        sums);
        const float *scales = &scales_[first], *totals = &totals_[first], *bias = &bias_[first];
        for (Id row = 0; row < ROWS; ++row) {
            float* __restrict out = result[top + row] + first;
            float low = rows.lows[top + row], step = rows.steps[top + row];
#pragma GCC ivdep
            for (Id at = 0; at < 64; ++at)
                out[at] += sums[row][at] * step * scales[at] + low * totals[at] + bias[at];
        }
    }

    Id depth_ = 0;
    std::vector<Block> blocks_;
    std::vector<float> scales_, totals_, bias_;
};

}  // namespace tag
