// A linear layer in 8-bit integers. A row's result does not depend on the rows beside it.
#pragma once

#include <cmath>
#include <new>

#include "kernels.hpp"

namespace tag {

constexpr Id round_up(Id size, Id unit) { return (size + unit - 1) / unit * unit; }

// Storage that starts at a cache line, and that growing leaves unset.
template <class T> struct LineAllocator {
    using value_type = T;
    static constexpr std::align_val_t LINE{64};

    LineAllocator() = default;
    template <class Other> LineAllocator(const LineAllocator<Other>&) {}

    T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), LINE)); }
    void deallocate(T* first, std::size_t) { ::operator delete(first, LINE); }
    void construct(T*) {}
    bool operator==(const LineAllocator&) const { return true; }
    bool operator!=(const LineAllocator&) const { return false; }
};

template <class T> using Lines = std::vector<T, LineAllocator<T>>;

// Rows of floats, padded so that kernels may work in whole vectors.
struct Matrix {
    Id stride = 0;
    Lines<float> values;

    void reshape(Id rows, Id width) {
        stride = round_up(width, 64);
        values.clear();
        values.resize(std::size_t(rows) * stride);
    }
    void zero(Id rows, Id width) {
        reshape(rows, width);
        std::fill(values.begin(), values.end(), 0.0f);
    }
    float* operator[](Id row) { return values.data() + std::size_t(row) * stride; }
    const float* operator[](Id row) const { return values.data() + std::size_t(row) * stride; }
};

// Rows of bytes, each of which stands for low + step * byte. Their padding meets zero weights.
struct ByteRows {
    Id stride = 0;
    std::vector<std::uint8_t> bytes;
    std::vector<float> lows, steps;

    template <class Kernel, class RowAt> void fill(Kernel, Id rows, Id width, RowAt row_at) {
        reshape(rows, width);
        for (Id row = 0; row < rows; ++row) measure(row, row_at(row), width);
        for (Id row = 0; row < rows; ++row)
            Kernel::to_bytes(row_at(row), width, lows[row], 1 / steps[row], (*this)[row]);
    }

    template <class Pick> void gather(const ByteRows& source, Id rows, Pick pick) {
        reshape(rows, source.stride);
        for (Id row = 0; row < rows; ++row) {
            std::memcpy((*this)[row], source[pick(row)], stride);
            lows[row] = source.lows[pick(row)];
            steps[row] = source.steps[pick(row)];
        }
    }

    std::uint8_t* operator[](Id row) { return bytes.data() + std::size_t(row) * stride; }
    const std::uint8_t* operator[](Id row) const { return bytes.data() + std::size_t(row) * stride; }

private:
    void reshape(Id rows, Id width) {
        stride = round_up(width, 4 * RUN);
        bytes.resize(std::max(bytes.size(), std::size_t(rows) * stride));
        lows.resize(rows);
        steps.resize(rows);
    }

    // Compilers vectorise a maximum of integers, but not of floats. Read as signed integers, the
    // largest positive float comes last; read as unsigned, the most negative one does.
    void measure(Id row, const float* values, Id width) {
        std::int32_t high = 0;
        std::uint32_t low = same_bits<std::uint32_t>(-0.0f);
        for (Id at = 0; at < width; ++at) {
            high = std::max(high, same_bits<std::int32_t>(values[at]));
            low = std::max(low, same_bits<std::uint32_t>(values[at]));
        }
        lows[row] = same_bits<float>(low);
        steps[row] = std::max((same_bits<float>(high) - lows[row]) / 255, 1e-20f);
    }
};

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

    template <class Kernel> void apply(Kernel, const ByteRows& rows, Matrix& result) const {
        result.reshape(size_of(rows.lows), outputs);
        each_tile<Kernel, false>(rows, result);
    }

    // Only for a layer without a bias.
    template <class Kernel> void add_to(Kernel, const ByteRows& rows, Matrix& result) const {
        each_tile<Kernel, true>(rows, result);
    }

private:
    template <class Kernel, bool ADDS> void each_tile(const ByteRows& rows, Matrix& result) const {
        constexpr Id MOST = Kernel::MOST_ROWS;
        for (Id first = 0; first < outputs; first += 64) {
            Id row = 0;
            for (; row + MOST <= size_of(rows.lows); row += MOST)
                tile<Kernel, ADDS, MOST>(rows, row, first, result);
            for (; row < size_of(rows.lows); ++row) tile<Kernel, ADDS, 1>(rows, row, first, result);
        }
    }

    template <class Kernel, bool ADDS, Id ROWS>
    void tile(const ByteRows& rows, Id top, Id first, Matrix& result) const {
        alignas(64) Id sums[ROWS][64];
        Kernel::template multiply<ROWS>(rows[top], blocks_.data() + std::size_t(first / 64) * depth_,
                                        depth_, sums);
        const float *scales = &scales_[first], *totals = &totals_[first], *bias = &bias_[first];
        for (Id row = 0; row < ROWS; ++row) {
            float* __restrict out = result[top + row] + first;
            float low = rows.lows[top + row], step = rows.steps[top + row];
#pragma GCC ivdep
            for (Id at = 0; at < 64; ++at)
                out[at] = sums[row][at] * step * scales[at] + low * totals[at] + (ADDS ? out : bias)[at];
        }
    }

    Id depth_ = 0;
    std::vector<Block> blocks_;
    Lines<float> scales_, totals_, bias_;
};

}  // namespace tag
