package javatrace.agent.rewrite;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** What must be known of a method's shape before probes go in. */
final class Layout {
  static final String JACOCO_PREFIX = "$jacoco";

  // A JaCoCo probe loads its array, an index and true, and stores.
  private static final int JACOCO_PROBE_LENGTH = 4;

  final Set<LabelNode> targets = new HashSet<>();
  final Set<LabelNode> handlers = new HashSet<>();

  /** Instructions of another agent, which get no sites. */
  final Set<AbstractInsnNode> foreign = new HashSet<>();

  Layout(MethodNode method) {
    for (AbstractInsnNode node : method.instructions) {
      targets.addAll(targetsOf(node));
    }
    for (Iterator<TryCatchBlockNode> blocks = method.tryCatchBlocks.iterator(); blocks.hasNext(); ) {
      TryCatchBlockNode block = blocks.next();
      handlers.add(block.handler);
      // javac lets a finally handler cover its own first store. A probe there that threw would loop for ever.
      if (block.type == null && real(real(block.handler).getNext()) == real(block.end) && covers(method, block)) {
        block.end = block.handler;
        if (real(block.start) == real(block.handler)) {
          blocks.remove();
        }
      }
    }
    findJacoco(method);
  }

  /** The first instruction at or after a node that is not a label, line or frame. Null at the method's end. */
  private static AbstractInsnNode real(AbstractInsnNode node) {
    AbstractInsnNode at = node;
    while (at != null && at.getOpcode() < 0) {
      at = at.getNext();
    }
    return at;
  }

  static List<LabelNode> targetsOf(AbstractInsnNode node) {
    List<LabelNode> labels = new ArrayList<>(0);
    if (node instanceof JumpInsnNode) {
      labels.add(((JumpInsnNode) node).label);
    } else if (node instanceof TableSwitchInsnNode) {
      labels.addAll(((TableSwitchInsnNode) node).labels);
      labels.add(((TableSwitchInsnNode) node).dflt);
    } else if (node instanceof LookupSwitchInsnNode) {
      labels.addAll(((LookupSwitchInsnNode) node).labels);
      labels.add(((LookupSwitchInsnNode) node).dflt);
    }
    return labels;
  }

  /** For the handler that ends a {@code synchronized} block, which covers itself too: its MONITOREXIT. Else null. */
  AbstractInsnNode monitorExitOf(AbstractInsnNode first) {
    AbstractInsnNode load = first.getOpcode() == Opcodes.ASTORE ? nextOwn(first) : null;
    AbstractInsnNode exit = load != null && load.getOpcode() == Opcodes.ALOAD ? nextOwn(load) : null;
    return exit != null && exit.getOpcode() == Opcodes.MONITOREXIT ? exit : null;
  }

  /** The handler that releases the monitor which this MONITORENTER takes, or null. */
  LabelNode handlerOfLock(MethodNode method, AbstractInsnNode enter) {
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      boolean follows = nextOwn(block.start) == nextOwn(enter);
      if (follows && block.type == null && monitorExitOf(nextOwn(block.handler)) != null) {
        return block.handler;
      }
    }
    return null;
  }

  private AbstractInsnNode nextOwn(AbstractInsnNode node) {
    AbstractInsnNode at = real(node.getNext());
    while (foreign.contains(at)) {
      at = real(at.getNext());
    }
    return at;
  }

  private static boolean covers(MethodNode method, TryCatchBlockNode block) {
    return method.instructions.indexOf(block.start) <= method.instructions.indexOf(block.handler);
  }

  private void findJacoco(MethodNode method) {
    AbstractInsnNode at = real(method.instructions.getFirst());
    if (!fetchesJacocoArray(at)) {
      return;
    }
    for (; at.getOpcode() != Opcodes.ASTORE; at = at.getNext()) {
      foreign.add(at);
    }
    foreign.add(at);
    int slot = ((VarInsnNode) at).var;
    for (; at != null; at = at.getNext()) {
      if (at.getOpcode() == Opcodes.ALOAD && ((VarInsnNode) at).var == slot) {
        AbstractInsnNode part = at;
        for (int i = 0; i < JACOCO_PROBE_LENGTH; i++, part = part.getNext()) {
          foreign.add(part);
        }
      }
    }
  }

  private static boolean fetchesJacocoArray(AbstractInsnNode node) {
    if (node instanceof MethodInsnNode) {
      return ((MethodInsnNode) node).name.startsWith(JACOCO_PREFIX);
    }
    Object constant = node instanceof LdcInsnNode ? ((LdcInsnNode) node).cst : null;
    return constant instanceof ConstantDynamic && ((ConstantDynamic) constant).getName().startsWith(JACOCO_PREFIX);
  }
}
