import java.io.File;
import java.io.FileOutputStream;
import java.io.OutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/** HDFS and YARN on loopback until standard input closes. FOLDER/conf becomes a client's HADOOP_CONF_DIR. */
public class MiniHadoop {
  public static void main(String[] arguments) {
    try {
      start(new File(arguments[0]));
      System.out.println("Hadoop is ready");
      System.in.readAllBytes();
    } catch (Throwable failure) {
      failure.printStackTrace();
    }
    Runtime.getRuntime().halt(0); // Hadoop's threads would keep the JVM alive
  }

  private static void start(File folder) throws Exception {
    Configuration conf = new YarnConfiguration();
    for (String service : new String[] {"resourcemanager", "nodemanager"}) {
      conf.set("yarn." + service + ".hostname", "127.0.0.1");
      conf.set("yarn." + service + ".bind-host", "127.0.0.1");
    }
    conf.set("yarn.minicluster.yarn.nodemanager.resource.memory-mb", "8192");
    conf.set("yarn.scheduler.minimum-allocation-mb", "256");
    conf.set("yarn.scheduler.capacity.root.queues", "default");
    conf.set("yarn.scheduler.capacity.root.default.capacity", "100");
    conf.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
    conf.set("yarn.nodemanager.disk-health-checker.enable", "false");
    conf.set("yarn.nodemanager.env-whitelist", "JAVA_HOME,PATH,LANG,SPARK_LOCAL_IP");
    conf.set("dfs.replication", "1");

    MiniDFSCluster hdfs = new MiniDFSCluster.Builder(conf, new File(folder, "hdfs")).build();
    hdfs.waitActive();
    MiniYARNCluster yarn = new MiniYARNCluster("yarn", 1, 1, 1);
    yarn.init(conf);
    yarn.start();
    yarn.waitForNodeManagersToConnect(60_000);

    Configuration client = new Configuration(false);
    client.set("fs.defaultFS", hdfs.getURI().toString());
    client.set("dfs.replication", "1");
    for (String service : new String[] {"", "scheduler.", "webapp."}) {
      String key = "yarn.resourcemanager." + service + "address";
      client.set(key, yarn.getConfig().get(key));
    }
    for (String name : new String[] {"core-site.xml", "yarn-site.xml"}) {
      try (OutputStream file = new FileOutputStream(new File(folder, "conf/" + name))) {
        client.writeXml(file);
      }
    }
  }
}
