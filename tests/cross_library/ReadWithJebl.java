import java.io.FileReader;
import java.util.StringJoiner;
import jebl.evolution.graphs.Node;
import jebl.evolution.io.NexusImporter;
import jebl.evolution.trees.RootedTree;

/** Prints each file's tips as FigTree's reader sees them: a JSON list of [name, length, keys]. */
public class ReadWithJebl {
    public static void main(String[] paths) throws Exception {
        for (String path : paths) {
            RootedTree tree = (RootedTree) new NexusImporter(new FileReader(path)).importNextTree();
            StringJoiner tips = new StringJoiner(",", "[", "]");
            for (Node tip : tree.getExternalNodes()) {
                StringJoiner keys = new StringJoiner(",", "[", "]");
                tip.getAttributeNames().forEach(key -> keys.add(quoted(key)));
                double length = tree.hasLengths() ? tree.getLength(tip) : 0;
                tips.add("[" + quoted(tree.getTaxon(tip).getName()) + "," + length + "," + keys + "]");
            }
            System.out.println(tips);
        }
    }

    static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
