import java.nio.file.Path;
import java.util.Arrays;
import org.apache.lucene.analysis.custom.CustomAnalyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;

/** Print the tokens that Lucene makes of standard input. Arguments: FOLDER TOKENIZER FILTER[,KEY,VALUE...]... */
public class Synonyms {
  public static void main(String[] arguments) throws Exception {
    CustomAnalyzer.Builder builder = CustomAnalyzer.builder(Path.of(arguments[0])).withTokenizer(arguments[1]);
    for (String filter : Arrays.copyOfRange(arguments, 2, arguments.length)) {
      String[] words = filter.split(",");
      builder.addTokenFilter(words[0], Arrays.copyOfRange(words, 1, words.length));
    }
    try (TokenStream tokens = builder.build().tokenStream("text", new String(System.in.readAllBytes(), "UTF-8"))) {
      CharTermAttribute term = tokens.addAttribute(CharTermAttribute.class);
      tokens.reset();
      while (tokens.incrementToken()) {
        System.out.write((term + "\n").getBytes("UTF-8"));
      }
    }
    System.out.flush();
  }
}
