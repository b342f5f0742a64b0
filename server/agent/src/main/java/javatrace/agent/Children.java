package javatrace.agent;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Passes the agent on to a {@code java} that the program starts. An environment variable would make that JVM print. */
public final class Children {
  /** The JDK's class through which every process is started. */
  static final String STARTER = "java/lang/ProcessImpl";

  private static final String COMMAND = "[Ljava/lang/String;";

  /** The {@code -javaagent} option that this JVM was given. */
  static volatile String option;

  private Children() {}

  /** Called by the JDK, once {@link #hook} has rewritten it. */
  public static String[] withAgent(String[] command) {
    // Some other JDK may be too old to load the agent.
    File own = new File(new File(System.getProperty("java.home", ""), "bin"), "java");
    String program = command[0].endsWith(".exe") ? command[0].substring(0, command[0].lastIndexOf('.')) : command[0];
    if (!program.equals("java") && !new File(program).equals(own)) {
      return command;
    }
    List<String> longer = new ArrayList<>(Arrays.asList(command));
    longer.add(1, option);
    return longer.toArray(new String[0]);
  }

  static byte[] hook(byte[] starter) {
    ClassNode node = new ClassNode();
    new ClassReader(starter).accept(node, 0);
    for (MethodNode method : node.methods) {
      boolean isStatic = (method.access & Opcodes.ACC_STATIC) != 0;
      if (isStatic && method.name.equals("start") && method.desc.startsWith("(" + COMMAND)) {
        InsnList code = new InsnList();
        code.add(new VarInsnNode(Opcodes.ALOAD, 0));
        String owner = Type.getInternalName(Children.class);
        code.add(new MethodInsnNode(Opcodes.INVOKESTATIC, owner, "withAgent", "(" + COMMAND + ")" + COMMAND));
        code.add(new VarInsnNode(Opcodes.ASTORE, 0));
        method.instructions.insert(code);
      }
    }
    ClassWriter writer = new ClassWriter(0);
    node.accept(writer);
    return writer.toByteArray();
  }
}
