#include "io/text_input.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace localsmt::engine {
namespace {

using namespace std::string_literals;
namespace fs = std::filesystem;

// Gives one byte at a time, as a slow pipe does.
class Trickle : public ByteSource {
 public:
  explicit Trickle(std::string bytes) : source_(open_string(std::move(bytes))) {}
  std::size_t read(std::span<char> buffer) override { return source_->read(buffer.first(1)); }

 private:
  std::unique_ptr<ByteSource> source_;
};

std::string text_of(const std::string& bytes) {
  std::string text = read_text(TextInput::from_string(bytes));
  EXPECT_EQ(read_text(TextInput(std::make_unique<Trickle>(bytes), "pipe")), text);
  return text;
}

std::string failure_of(const fs::path& path) {
  try {
    read_text(path);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

class Files : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    std::string name = testing::TempDir() + "io_test_XXXXXX";
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    folder = name;
  }
  void TearDown() override { fs::remove_all(folder); }

  fs::path write(const std::string& name, const std::string& bytes) const {
    std::ofstream(folder / name, std::ios::binary) << bytes;
    return folder / name;
  }
  std::string packed(const std::string& text) const {
    const std::string plain = write("plain", text);
    EXPECT_EQ(std::system((GetParam() + " -c < '" + plain + "' > '" + plain + ".packed'").c_str()), 0);
    std::ostringstream bytes;
    bytes << std::ifstream(plain + ".packed", std::ios::binary).rdbuf();
    return bytes.str();
  }

  fs::path folder;
};

TEST(TextInput, UnifiesLineEnds) { EXPECT_EQ(text_of("a\r\nb\rc\n\r\n\r\rd"), "a\nb\nc\n\n\n\nd"); }

TEST(TextInput, DecodesEveryUnicodeForm) {
  const std::string text = "(a\xc3\xb6\xf0\x9f\x98\x80";
  const std::string little = "(\0a\0\xf6\0\x3d\xd8\x00\xde"s;
  const std::string big = "\0(\0a\0\xf6\xd8\x3d\xde\x00"s;
  EXPECT_EQ(text_of("\xef\xbb\xbf" + text), text);
  EXPECT_EQ(text_of("\xff\xfe" + little), text);
  EXPECT_EQ(text_of("\xfe\xff" + big), text);
  EXPECT_EQ(text_of(little), text);
  EXPECT_EQ(text_of(big), text);
  EXPECT_EQ(text_of("\xff\xfe\0\0(\0\0\0a\0\0\0\xf6\0\0\0\x00\xf6\x01\0"s), text);
  EXPECT_THROW(text_of("\xff\xfe" + little + "x"), DamagedInput);
}

TEST(TextInput, LeavesOtherBytesAlone) {
  for (const char* text : {"", "(", "; gr\xf6\xdf\x65", "BZh9.smt2", "\xef"}) EXPECT_EQ(text_of(text), text);
}

TEST_F(Files, ErrorsNameTheFileAndTheCause) {
  fs::create_symlink("loop", folder / "loop");
  EXPECT_EQ(failure_of(folder / "absent"), folder.string() + "/absent: No such file or directory");
  EXPECT_EQ(failure_of(folder / "loop"), folder.string() + "/loop: Too many levels of symbolic links");
  EXPECT_EQ(failure_of(folder), folder.string() + ": Is a directory");
  EXPECT_THROW(unpack(write("a", "text"), "/dev/full"), InputError);
}

TEST_F(Files, ReadsLinesWithoutAFinalLineEnd) {
  const fs::path path = write("a \"$(b)\";\n\xc3\xb6", "one\r\n\r\n two");
  EXPECT_EQ(read_lines(path), (std::vector<std::string>{"one", "", " two"}));
  EXPECT_FALSE(is_compressed(path));
}

TEST_P(Files, UnpacksLongAndJoinedStreams) {
  std::string text;
  for (int line = 0; line < 30000; ++line) text += std::to_string(line * 7919 % 10007) + '\n';
  const fs::path path = write("misnamed.smt2", packed(text) + packed("") + packed("end\r\n"));
  EXPECT_TRUE(is_compressed(path));
  unpack(path, folder / "out");
  EXPECT_FALSE(is_compressed(folder / "out"));
  EXPECT_TRUE(read_text(folder / "out") == text + "end\n");
  EXPECT_EQ(text_of(packed("\xff\xfe(\0)\0"s)), "()");
}

TEST_P(Files, NoticesEveryTruncationAndCorruption) {
  std::string bytes = packed("(declare-const x Int)(assert (> x 0))(check-sat)");
  for (std::size_t length = 10; length < bytes.size(); ++length) {
    EXPECT_THROW(read_text(TextInput::from_string(bytes.substr(0, length))), DamagedInput) << length;
  }
  bytes[bytes.size() / 2] ^= 0x55;
  EXPECT_THROW(read_text(TextInput::from_string(bytes)), DamagedInput);
}

INSTANTIATE_TEST_SUITE_P(Compression, Files, testing::Values("gzip", "bzip2", "xz", "zstd"));

}  // namespace
}  // namespace localsmt::engine
