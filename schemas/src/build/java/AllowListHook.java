import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * Makes every record class that Avro has generated fill Avro's allow-list when it is loaded. A record's builder copies
 * nested records, which Avro refuses unless they are on that list. The build runs this file after Avro's generator.
 */
public final class AllowListHook {
    private static final String ANCHOR = "  private static final SpecificData MODEL$";
    private static final String HOOK =
            "  static { io.headroom.schemas.internal.records.AvroAllowList.allowRecordClasses(); }\n";

    private AllowListHook() {}

    /** @param args the folder of the generated sources */
    public static void main(String[] args) throws IOException {
        try (Stream<Path> files = Files.walk(Path.of(args[0]))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String source = Files.readString(file);
                if (source.contains(ANCHOR) && !source.contains(HOOK)) {
                    Files.writeString(file, source.replace(ANCHOR, HOOK + ANCHOR));
                }
            }
        }
    }
}
