#include "library/io/compressor.h"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <new>

#include "library/io/codec.h"
#include "library/io/stream_step.h"

namespace bj {
namespace {

/// With these settings, memory is all that an encoder can lack.
void require_encoded(bool good) {
  if (!good) throw std::bad_alloc();
}

class gzip_compressor final : public compressor {
 public:
  gzip_compressor() {
    constexpr int level = 3;
    constexpr int write_gzip_header = 16;
    constexpr int usual_memory_level = 8;
    require_encoded(deflateInit2(&stream_, level, Z_DEFLATED, MAX_WBITS + write_gzip_header,
                                 usual_memory_level, Z_DEFAULT_STRATEGY) == Z_OK);
  }
  ~gzip_compressor() override { deflateEnd(&stream_); }

 private:
  bool encode(std::span<const char>& in, std::span<char>& out, bool last) override {
    const int result =
        run_step(stream_, in, out, [&] { return deflate(&stream_, last ? Z_FINISH : Z_NO_FLUSH); });
    require_encoded(result >= 0);
    return result == Z_STREAM_END;
  }

  z_stream stream_{};
};

class xz_compressor final : public compressor {
 public:
  explicit xz_compressor(compression format) {
    constexpr std::uint32_t preset = 1;
    lzma_options_lzma options{};
    lzma_lzma_preset(&options, preset);
    require_encoded((format == compression::lzma
                         ? lzma_alone_encoder(&stream_, &options)
                         : lzma_easy_encoder(&stream_, preset, LZMA_CHECK_CRC64)) == LZMA_OK);
  }
  ~xz_compressor() override { lzma_end(&stream_); }

 private:
  bool encode(std::span<const char>& in, std::span<char>& out, bool last) override {
    const lzma_ret result = run_step(
        stream_, in, out, [&] { return lzma_code(&stream_, last ? LZMA_FINISH : LZMA_RUN); });
    require_encoded(result == LZMA_OK || result == LZMA_STREAM_END);
    return result == LZMA_STREAM_END;
  }

  lzma_stream stream_{};
};

class bzip2_compressor final : public compressor {
 public:
  bzip2_compressor() {
    constexpr int hundred_kilobytes_in_a_block = 3;
    require_encoded(BZ2_bzCompressInit(&stream_, hundred_kilobytes_in_a_block, 0, 0) == BZ_OK);
  }
  ~bzip2_compressor() override { BZ2_bzCompressEnd(&stream_); }

 private:
  bool encode(std::span<const char>& in, std::span<char>& out, bool last) override {
    const int result = run_step(
        stream_, in, out, [&] { return BZ2_bzCompress(&stream_, last ? BZ_FINISH : BZ_RUN); });
    require_encoded(result >= 0);
    return result == BZ_STREAM_END;
  }

  bz_stream stream_{};
};

class zstd_compressor final : public compressor {
 public:
  zstd_compressor() : context_(ZSTD_createCCtx()) {
    require_encoded(context_ != nullptr);
    ZSTD_CCtx_setParameter(context_, ZSTD_c_checksumFlag, 1);
  }
  ~zstd_compressor() override { ZSTD_freeCCtx(context_); }

 private:
  bool encode(std::span<const char>& in, std::span<char>& out, bool last) override {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t result =
        ZSTD_compressStream2(context_, &to, &from, last ? ZSTD_e_end : ZSTD_e_continue);
    require_encoded(ZSTD_isError(result) == 0);
    in = in.subspan(from.pos);
    out = out.subspan(to.pos);
    return last && result == 0;
  }

  ZSTD_CCtx* context_;
};

}  // namespace

std::unique_ptr<compressor> compressor::for_file(std::string_view path) {
  if (path.ends_with(".gz")) return std::make_unique<gzip_compressor>();
  if (path.ends_with(".xz")) return std::make_unique<xz_compressor>(compression::xz);
  if (path.ends_with(".lzma")) return std::make_unique<xz_compressor>(compression::lzma);
  if (path.ends_with(".bz2")) return std::make_unique<bzip2_compressor>();
  if (path.ends_with(".zst")) return std::make_unique<zstd_compressor>();
  return nullptr;
}

void compressor::run(std::span<const char> bytes, std::string& packed, bool last) {
  constexpr std::size_t room_at_a_time = 1U << 16;
  for (bool ended = false; last ? !ended : !bytes.empty();) {
    packed.resize(packed.size() + room_at_a_time);
    std::span<char> room = std::span(packed).last(room_at_a_time);
    ended = encode(bytes, room, last);
    packed.resize(packed.size() - room.size());
  }
}

}  // namespace bj
