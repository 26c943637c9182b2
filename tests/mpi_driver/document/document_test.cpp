#include "document/document.h"

#include <gtest/gtest.h>

#include <random>

#include "document/escape.h"

namespace localsmt::batch {
namespace {

TEST(Escape, VisibleSpellsOutWhatATerminalWouldObey) {
  EXPECT_EQ(visible("a\x1b[2J\n\r\x7f"), "a\\x1b[2J\\n\\x0d\\x7f");
  EXPECT_EQ(visible("\xc2\x9b \xe2\x80\xae"), "\\u009b \\u202e");
  EXPECT_EQ(visible("caf\xe9 \xc0\xaf \xed\xa0\x80 \xe4\xb8"), "caf\\xe9 \\xc0\\xaf \\xed\\xa0\\x80 \\xe4\\xb8");
  EXPECT_EQ(visible("café 中 🙂"), "café 中 🙂");
  EXPECT_EQ(display_width("café中"), 6U);
}

TEST(Escape, AnyBytesBecomeTextThatNeedsNoMoreEscaping) {
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    std::string bytes(random() % 12, ' ');
    for (char& byte : bytes) byte = static_cast<char>(random());
    const std::string text = visible(bytes);
    EXPECT_EQ(visible(text), text);
    for (const unsigned char byte : text) EXPECT_GE(byte, 0x20);
    EXPECT_EQ(escape_xml(bytes).find_first_of("<>\"'"), std::string::npos);
  }
}

TEST(Escape, CsvHoldsNoFormula) {
  EXPECT_EQ(escape_csv("QF_LIA/a-1.smt2"), "QF_LIA/a-1.smt2");
  EXPECT_EQ(escape_csv("=1+1"), "'=1+1");
  EXPECT_EQ(escape_csv(" @SUM(A1)"), "' @SUM(A1)");
  EXPECT_EQ(escape_csv("\t=1"), "\\x09=1");
  EXPECT_EQ(escape_csv("-a,\"b\""), "\"'-a,\"\"b\"\"\"");
}

TEST(Escape, MarkdownKeepsOrdinaryNamesReadable) {
  EXPECT_EQ(escape_markdown("QF_LIA/job_shop-1.smt2"), "QF_LIA/job_shop-1.smt2");
  EXPECT_EQ(escape_markdown("_a_|[b](c)<i>"), "\\_a\\_\\|\\[b\\](c)&lt;i&gt;");
  EXPECT_EQ(escape_markdown("1. a"), "1\\. a");
  EXPECT_EQ(escape_markdown("1.5"), "1.5");
}

TEST(Escape, LatexHoldsNoCommand) {
  EXPECT_EQ(escape_latex("\\a{b}_%--é中"), "\\textbackslash{}a\\{b\\}\\_\\%-{}-é\\textless{}U+4E2D\\textgreater{}");
}

Document example() {
  Section section;
  section.title = "Title";
  section.columns = {{"name"}, {"n", Align::kRight}};
  section.rows = {{{{"é"}, {"10", true}}}, {{{"total"}, {"7"}}, true}};
  return {section};
}

TEST(Render, TextAlignsDigits) {
  EXPECT_EQ(render_text(example(), TextDevice::kFile),
            "Title\n\n"
            "name    n\n"
            "---------\n"
            "é      10*\n"
            "---------\n"
            "total   7\n");
  EXPECT_NE(render_text(example(), TextDevice::kTerminal).find("\x1b[1m10\x1b[0m*"), std::string::npos);
}

TEST(Render, MarkdownAndLatexSetTheBestInBold) {
  EXPECT_EQ(render_markdown(example()), "## Title\n\n| name | n |\n| --- | ---: |\n| é | **10** |\n| total | 7 |\n");
  EXPECT_NE(render_latex(example()).find("\\midrule\né & \\textbf{10} \\\\\n\\midrule\ntotal & 7"), std::string::npos);
}

}  // namespace
}  // namespace localsmt::batch
