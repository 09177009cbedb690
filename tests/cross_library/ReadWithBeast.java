import dr.evolution.io.NewickImporter;
import dr.evolution.io.NexusImporter;
import dr.evolution.io.TreeImporter;
import dr.evolution.tree.Tree;
import java.io.FileReader;
import java.util.StringJoiner;

/** Prints each file's tips as BEAST's readers see them, with tabs between. */
public class ReadWithBeast {
    public static void main(String[] paths) throws Exception {
        for (String path : paths) {
            FileReader file = new FileReader(path);
            TreeImporter importer =
                    path.endsWith(".nwk") ? new NewickImporter(file) : new NexusImporter(file);
            Tree tree = importer.importTree(null);
            StringJoiner tips = new StringJoiner("\t");
            for (int i = 0; i < tree.getExternalNodeCount(); i++) {
                tips.add(tree.getNodeTaxon(tree.getExternalNode(i)).getId());
            }
            System.out.println(tips);
        }
    }
}
