#include "tests/support/compress.h"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include "library/formula/assertion.h"

namespace bj::testing {
namespace {

// Each packs `text` into the front of `out`, and returns the length.

std::size_t pack_gzip(std::string& text, std::string& out) {
  constexpr int write_gzip_header = 16;
  z_stream stream{};
  BJ_REQUIRE(deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + write_gzip_header,
                          MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY) == Z_OK);
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(out.data());
  stream.avail_out = static_cast<uInt>(out.size());
  BJ_REQUIRE(deflate(&stream, Z_FINISH) == Z_STREAM_END);
  deflateEnd(&stream);
  return stream.total_out;
}

std::size_t pack_xz(std::string& text, std::string& out) {
  std::size_t length = 0;
  BJ_REQUIRE(lzma_easy_buffer_encode(0, LZMA_CHECK_CRC64, nullptr,
                                     reinterpret_cast<std::uint8_t*>(text.data()), text.size(),
                                     reinterpret_cast<std::uint8_t*>(out.data()), &length,
                                     out.size()) == LZMA_OK);
  return length;
}

std::size_t pack_bzip2(std::string& text, std::string& out) {
  auto length = static_cast<unsigned>(out.size());
  BJ_REQUIRE(BZ2_bzBuffToBuffCompress(out.data(), &length, text.data(),
                                      static_cast<unsigned>(text.size()), 1, 0, 0) == BZ_OK);
  return length;
}

std::size_t pack_zstd(std::string& text, std::string& out) {
  ZSTD_CCtx* context = ZSTD_createCCtx();
  ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
  const std::size_t length =
      ZSTD_compress2(context, out.data(), out.size(), text.data(), text.size());
  ZSTD_freeCCtx(context);
  BJ_REQUIRE(ZSTD_isError(length) == 0);
  return length;
}

}  // namespace

std::string compress_as(compression format, std::string text) {
  constexpr std::size_t room_for_headers = 1024;
  std::string out(2 * text.size() + room_for_headers, '\0');
  const auto pack = format == compression::gzip    ? pack_gzip
                    : format == compression::xz    ? pack_xz
                    : format == compression::bzip2 ? pack_bzip2
                                                   : pack_zstd;
  out.resize(pack(text, out));
  return out;
}

}  // namespace bj::testing
