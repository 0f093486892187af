// The network's inner loops in plain C++, written so that compilers vectorise them. The other
// kernels give the same results to the last bit. In place of `multiply_wide` they have
//
//   multiply<ROWS>(rows, blocks, depth, sums)
//
// which takes ROWS rows of `depth` groups of four bytes, and `depth` blocks in which no run can
// overflow. ROWS is at most their MAX_ROWS, and they subtract their BYTE_OFFSET from each input.
#pragma once

#include <cstring>

#include "forest/containers.hpp"

// A fused multiply-add rounds differently, and not every processor has one. GCC and Clang are
// told so by -ffp-contract=off.
#if defined(_MSC_VER) && !defined(__clang__)
#pragma fp_contract(off)
#endif

namespace tag {

template <class To, class From> To same_bits(From value) {
    To converted;
    std::memcpy(&converted, &value, sizeof converted);
    return converted;
}

// Four inputs' weights for each of 64 outputs.
struct alignas(64) Block {
    std::int8_t weights[64][4];
};

// x86 first sums products in 16 bits, which is much faster than in 32. One such sum is a run.
// It takes the first two inputs, or else the last two, of this many blocks.
constexpr Id RUN = 4;

struct PortableKernel {
    // Write each value's number of steps above `low`. `bytes` is padded to a multiple of 16.
    TAG_INLINE static void to_bytes(const float* values, Id count, float low, float steps_per_unit,
                                    std::uint8_t* __restrict bytes) {
        for (Id at = 0; at < count; ++at)
            bytes[at] = std::uint8_t(Id((values[at] - low) * steps_per_unit + 0.5f));
    }

    // Visit the index of each value above `floor`, in order. Few are.
    template <class Visit> static void each_above(Range<float> values, float floor, Visit visit) {
        for (Id first = 0; first < values.size(); first += 32) {
            Id end = std::min(first + 32, values.size()), count = 0;
            for (Id at = first; at < end; ++at) count += values[at] > floor ? 1 : 0;
            for (Id at = first; count; ++at)
                if (values[at] > floor) {
                    visit(at);
                    --count;
                }
        }
    }

    // `count` rows of bytes by 64 rows of weights, all `depth` groups of four long. Compilers do
    // best with dot products of 16-bit numbers that lie side by side.
    static void multiply_wide(const std::uint8_t* rows, Id count, const std::int16_t* weights,
                              Id depth, Id (*sums)[64]) {
        Id row = 0;
#ifndef __clang__  // whose code for four rows is twice as slow
        for (; row + 4 <= count; row += 4)
            multiply_tile<4, 2>(rows + 4 * row * depth, weights, depth, sums + row);
#endif
        for (; row < count; ++row) multiply_tile<1, 8>(rows + 4 * row * depth, weights, depth, sums + row);
    }

    // One row by blocks whose weights have 7 bits. A run saturates after each pair of products.
    static void multiply_saturating(const std::uint8_t* row, const Block* blocks, Id depth,
                                    Id (*sums)[64]) {
        Id totals[64] = {};
        for (Id first = 0; first < depth; first += RUN) {
            Id runs[2][64] = {};
            for (Id block = first; block < first + RUN; ++block, row += 4) {
                const std::int16_t a = row[0], b = row[1], c = row[2], d = row[3];
                for (Id at = 0; at < 64; ++at) {
                    const std::int8_t* weights = blocks[block].weights[at];
                    runs[0][at] = saturated(runs[0][at] + std::int16_t(a * weights[0] + b * weights[1]));
                    runs[1][at] = saturated(runs[1][at] + std::int16_t(c * weights[2] + d * weights[3]));
                }
            }
            for (Id at = 0; at < 64; ++at) totals[at] += runs[0][at] + runs[1][at];
        }
        std::memcpy(sums, totals, sizeof totals);
    }

private:
    // ROWS rows meet OUTPUTS rows of weights at once, so that each number is loaded less often.
    template <Id ROWS, Id OUTPUTS>
    static void multiply_tile(const std::uint8_t* rows, const std::int16_t* weights, Id depth,
                              Id (*sums)[64]) {
        constexpr Id PIECE = 512;
        const std::ptrdiff_t stride = 4 * depth;
        alignas(64) std::int16_t inputs[ROWS][PIECE];
        std::memset(sums, 0, ROWS * sizeof *sums);
        for (Id first = 0; first < stride; first += PIECE) {
            // Saying that it is a multiple of 16 spares the loops a scalar tail.
            const Id width = std::min(PIECE, 4 * depth - first) / 16 * 16;
            for (Id row = 0; row < ROWS; ++row) std::copy_n(rows + row * stride + first, width, inputs[row]);
            for (Id output = 0; output < 64; output += OUTPUTS) {
                const std::int16_t* block = weights + output * stride + first;
                Id totals[ROWS][OUTPUTS] = {};
                for (Id at = 0; at < width; ++at)
                    for (Id rank = 0; rank < OUTPUTS; ++rank)
                        for (Id row = 0; row < ROWS; ++row)
                            totals[row][rank] += inputs[row][at] * block[rank * stride + at];
                for (Id row = 0; row < ROWS; ++row)
                    for (Id rank = 0; rank < OUTPUTS; ++rank) sums[row][output + rank] += totals[row][rank];
            }
        }
    }

    static Id saturated(Id sum) {
        sum = sum < INT16_MIN ? INT16_MIN : sum;
        return sum > INT16_MAX ? INT16_MAX : sum;
    }
};

}  // namespace tag
