#include "io/decompress.h"

#define ZLIB_CONST
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <new>
#include <vector>

namespace localsmt::engine {
namespace {

using namespace std::string_view_literals;

enum class Progress : std::uint8_t { kInside, kStreamEnd, kCorrupt };

// Each codec decodes one stream: `step` drops what it used from the front of `in` and of `out`.
struct Codec {
  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
};

// zlib, libbz2 and liblzma name their cursors alike.
template <class Stream, class Run>
int run_with_cursors(Stream& stream, std::span<char>& in, std::span<char>& out, Run run) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(in.data());
  stream.avail_in = static_cast<decltype(stream.avail_in)>(in.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
  stream.avail_out = static_cast<decltype(stream.avail_out)>(out.size());
  const int code = run();
  in = in.last(stream.avail_in);
  out = out.last(stream.avail_out);
  return code;
}

struct Gzip : Codec {
  static constexpr std::string_view kName = "gzip";
  Gzip() {
    if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() { inflateEnd(&stream); }
  Progress step(std::span<char>& in, std::span<char>& out) {
    const int code = run_with_cursors(stream, in, out, [&] { return inflate(&stream, Z_NO_FLUSH); });
    if (code == Z_MEM_ERROR) throw std::bad_alloc();
    if (code == Z_STREAM_END) return Progress::kStreamEnd;
    return code == Z_OK || code == Z_BUF_ERROR ? Progress::kInside : Progress::kCorrupt;
  }
  z_stream stream{};
};

struct Bzip2 : Codec {
  static constexpr std::string_view kName = "bzip2";
  Bzip2() {
    if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2() { BZ2_bzDecompressEnd(&stream); }
  Progress step(std::span<char>& in, std::span<char>& out) {
    const int code = run_with_cursors(stream, in, out, [&] { return BZ2_bzDecompress(&stream); });
    if (code == BZ_MEM_ERROR) throw std::bad_alloc();
    if (code == BZ_STREAM_END) return Progress::kStreamEnd;
    return code == BZ_OK ? Progress::kInside : Progress::kCorrupt;
  }
  bz_stream stream{};
};

struct Xz : Codec {
  static constexpr std::string_view kName = "xz";
  Xz() {
    if (lzma_stream_decoder(&stream, UINT64_MAX, 0) != LZMA_OK) throw std::bad_alloc();
  }
  ~Xz() { lzma_end(&stream); }
  Progress step(std::span<char>& in, std::span<char>& out) {
    const int code = run_with_cursors(stream, in, out, [&] { return lzma_code(&stream, LZMA_RUN); });
    if (code == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (code == LZMA_STREAM_END) return Progress::kStreamEnd;
    return code == LZMA_OK || code == LZMA_BUF_ERROR ? Progress::kInside : Progress::kCorrupt;
  }
  lzma_stream stream{};
};

struct Zstd : Codec {
  static constexpr std::string_view kName = "zstd";
  Zstd() {
    if (context == nullptr) throw std::bad_alloc();
    // Files written with `zstd --long` need a larger window than the default allows.
    ZSTD_DCtx_setParameter(context, ZSTD_d_windowLogMax, ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }
  ~Zstd() { ZSTD_freeDCtx(context); }
  Progress step(std::span<char>& in, std::span<char>& out) const {
    ZSTD_inBuffer input{in.data(), in.size(), 0};
    ZSTD_outBuffer output{out.data(), out.size(), 0};
    const std::size_t code = ZSTD_decompressStream(context, &output, &input);
    in = in.subspan(input.pos);
    out = out.subspan(output.pos);
    if (ZSTD_isError(code) != 0) return Progress::kCorrupt;
    return code == 0 ? Progress::kStreamEnd : Progress::kInside;
  }
  ZSTD_DCtx* context = ZSTD_createDCtx();
};

// Decodes stream after stream: pigz, pbzip2 and `cat` write several into one file.
template <class Format>
class Decompressor : public ByteSource {
 public:
  Decompressor(std::unique_ptr<ByteSource> source, std::string name)
      : source_(std::move(source)), name_(std::move(name)) {}

  std::size_t read(std::span<char> buffer) override {
    const std::span<char> room = buffer.first(std::min(buffer.size(), kChunk));
    for (;;) {
      if (!codec_ && !start_stream()) return 0;
      std::span<char> out = room;
      const Progress progress = codec_->step(pending_, out);
      if (progress == Progress::kCorrupt) fail("is corrupt");
      if (progress == Progress::kStreamEnd) codec_.reset();
      if (out.size() < room.size()) return room.size() - out.size();
      if (codec_ && pending_.empty() && !refill()) fail("is cut short");
    }
  }

 private:
  static constexpr std::size_t kChunk = std::size_t{1} << 16;

  bool refill() {
    pending_ = std::span(packed_).first(source_->read(packed_));
    return !pending_.empty();
  }

  // Zero bytes between and after streams are padding.
  bool start_stream() {
    for (;; pending_ = pending_.subspan(1)) {
      if (pending_.empty() && !refill()) return false;
      if (pending_.front() != 0) break;
    }
    codec_ = std::make_unique<Format>();
    return true;
  }

  [[noreturn]] void fail(const char* what) const {
    throw DamagedInput(name_, "the " + std::string(Format::kName) + " data " + what);
  }

  std::unique_ptr<ByteSource> source_;
  std::string name_;
  std::unique_ptr<Format> codec_;
  std::vector<char> packed_ = std::vector<char>(kChunk);
  std::span<char> pending_;
};

}  // namespace

Compression detect_compression(PeekableSource& source) {
  if (source.starts_with("\x1f\x8b")) return Compression::kGzip;
  if (source.starts_with("BZh?1AY&SY") || source.starts_with("BZh?\x17rE8P")) return Compression::kBzip2;
  if (source.starts_with("\xfd\x37zXZ\0"sv)) return Compression::kXz;
  // The second form is the skippable frame with which pzstd begins.
  if (source.starts_with("\x28\xb5\x2f\xfd") || source.starts_with("P*M\x18")) return Compression::kZstd;
  return Compression::kNone;
}

std::unique_ptr<ByteSource> decompress(std::unique_ptr<ByteSource> source, Compression compression,
                                       const std::string& name) {
  switch (compression) {
    case Compression::kGzip:
      return std::make_unique<Decompressor<Gzip>>(std::move(source), name);
    case Compression::kBzip2:
      return std::make_unique<Decompressor<Bzip2>>(std::move(source), name);
    case Compression::kXz:
      return std::make_unique<Decompressor<Xz>>(std::move(source), name);
    case Compression::kZstd:
      return std::make_unique<Decompressor<Zstd>>(std::move(source), name);
    case Compression::kNone:
      break;
  }
  return source;
}

}  // namespace localsmt::engine
