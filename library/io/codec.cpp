#include "library/io/codec.h"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <new>

#include "library/io/lzw_codec.h"
#include "library/io/stream_step.h"

namespace bj {
namespace {

class gzip_codec final : public codec {
 public:
  gzip_codec() {
    constexpr int expect_gzip_header = 16;
    if (inflateInit2(&stream_, MAX_WBITS + expect_gzip_header) != Z_OK) throw std::bad_alloc();
  }
  ~gzip_codec() override { inflateEnd(&stream_); }

  status decode(std::span<char>& in, std::span<char>& out) override {
    const int result = run_step(stream_, in, out, [&] { return inflate(&stream_, Z_NO_FLUSH); });
    if (result == Z_MEM_ERROR) throw std::bad_alloc();
    if (result == Z_STREAM_END) return status::ended;
    return result == Z_OK || result == Z_BUF_ERROR ? status::going : status::damaged;
  }

 private:
  z_stream stream_{};
};

/// Reads the .lzma and .lz formats too.
class xz_codec final : public codec {
 public:
  xz_codec() {
    if (lzma_auto_decoder(&stream_, 1U << memory_limit_log2, 0) != LZMA_OK) throw std::bad_alloc();
  }
  ~xz_codec() override { lzma_end(&stream_); }

  status decode(std::span<char>& in, std::span<char>& out) override {
    const lzma_ret result =
        run_step(stream_, in, out, [&] { return lzma_code(&stream_, LZMA_RUN); });
    if (result == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (result == LZMA_MEMLIMIT_ERROR) return status::needs_too_much_memory;
    if (result == LZMA_STREAM_END) return status::ended;
    return result == LZMA_OK || result == LZMA_BUF_ERROR ? status::going : status::damaged;
  }

 private:
  lzma_stream stream_{};
};

class bzip2_codec final : public codec {
 public:
  bzip2_codec() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~bzip2_codec() override { BZ2_bzDecompressEnd(&stream_); }

  status decode(std::span<char>& in, std::span<char>& out) override {
    const int result = run_step(stream_, in, out, [&] { return BZ2_bzDecompress(&stream_); });
    if (result == BZ_MEM_ERROR) throw std::bad_alloc();
    if (result == BZ_STREAM_END) return status::ended;
    return result == BZ_OK ? status::going : status::damaged;
  }

 private:
  bz_stream stream_{};
};

class zstd_codec final : public codec {
 public:
  zstd_codec() : context_(ZSTD_createDCtx()) {
    if (context_ == nullptr) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax, memory_limit_log2);
  }
  ~zstd_codec() override { ZSTD_freeDCtx(context_); }

  status decode(std::span<char>& in, std::span<char>& out) override {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t result = ZSTD_decompressStream(context_, &to, &from);
    in = in.subspan(from.pos);
    out = out.subspan(to.pos);
    const ZSTD_ErrorCode error = ZSTD_getErrorCode(result);
    if (error == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (error == ZSTD_error_frameParameter_windowTooLarge) return status::needs_too_much_memory;
    if (error != ZSTD_error_no_error) return status::damaged;
    return result == 0 ? status::ended : status::going;
  }

 private:
  ZSTD_DCtx* context_;
};

}  // namespace

std::unique_ptr<codec> make_codec(compression format) {
  if (format == compression::gzip) return std::make_unique<gzip_codec>();
  if (format == compression::lzw) return std::make_unique<lzw_codec>();
  if (format == compression::xz || format == compression::lzma) return std::make_unique<xz_codec>();
  if (format == compression::bzip2) return std::make_unique<bzip2_codec>();
  return std::make_unique<zstd_codec>();
}

}  // namespace bj
