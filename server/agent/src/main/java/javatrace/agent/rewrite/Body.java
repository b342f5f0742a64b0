package javatrace.agent.rewrite;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;

/** A method while it is being rewritten: its sites so far, and the state at the instruction at hand. */
final class Body {
  final MethodNode method;
  final List<Site> sites = new ArrayList<>();
  final OperandStack stack = new OperandStack();

  /** The first site at or after each label. */
  final Map<LabelNode, Integer> siteAt = new HashMap<>();

  /** The recorder's locals lie above the method's own: its frame, then room for one instruction's operands. */
  final int frameSlot;

  final int scratchSlot;

  /** Locals that hold an object whose constructor has yet to be called. */
  final Map<Integer, Operand> unconstructed = new HashMap<>();

  /** In a constructor, the labels on either side of {@code super(…)} or {@code this(…)}, once it is passed. */
  LabelNode beforeChain;

  LabelNode afterChain;

  int line;

  Body(MethodNode method) {
    this.method = method;
    frameSlot = method.maxLocals;
    scratchSlot = frameSlot + 1;
  }

  boolean isConstructor() {
    return method.name.equals("<init>");
  }

  /** Adds a site that takes operands of these types from the stack. */
  Site site(Site.Kind kind, int values, Type... operands) {
    Site site = new Site(sites.size(), kind, line, values, stack.pop(operands));
    sites.add(site);
    return site;
  }

  Site lastSite() {
    return sites.get(sites.size() - 1);
  }

  void produce(Site site, Type type) {
    stack.push(Operand.from(site, Operand.State.READY), type.getSize());
  }

  Code code() {
    return new Code(frameSlot);
  }

  void before(AbstractInsnNode node, Code code) {
    method.instructions.insertBefore(node, code.list);
  }

  void after(AbstractInsnNode node, Code code) {
    method.instructions.insert(node, code.list);
  }
}
