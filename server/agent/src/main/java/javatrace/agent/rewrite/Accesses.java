package javatrace.agent.rewrite;

import java.util.Arrays;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Sites and probes for locals, fields and arrays. Each is logged once it has succeeded. */
final class Accesses {
  private static final Type OBJECT = Code.OBJECT;
  private static final Type INT = Type.INT_TYPE;

  private final Body body;

  Accesses(Body body) {
    this.body = body;
  }

  void readLocal(VarInsnNode node) {
    Operand unconstructed = body.unconstructed.get(node.var);
    if (unconstructed != null) {
      body.stack.push(unconstructed, 1);
      return;
    }
    Site site = body.site(Site.Kind.READ_LOCAL, Site.IMPLIED);
    site.slot = node.var;
    boolean early = node.var == 0 && body.isConstructor() && body.afterChain == null;
    body.stack.push(
        Operand.from(site, early ? Operand.State.UNCONSTRUCTED_THIS : Operand.State.READY),
        Operation.TYPES[node.getOpcode() - Opcodes.ILOAD].getSize());
  }

  void writeLocal(VarInsnNode node) {
    Type type = Operation.TYPES[node.getOpcode() - Opcodes.ISTORE];
    if (body.stack.peek(0).state != Operand.State.READY) {
      // javac spills the stack to locals around a switch expression that holds a try.
      body.unconstructed.put(node.var, body.stack.pop(type)[0]);
      return;
    }
    body.unconstructed.remove(node.var);
    body.after(node, written(node.var, type));
  }

  /** The site of a store of the top of the stack, and the probe that goes after it. */
  Code written(int slot, Type type) {
    Site site = body.site(Site.Kind.WRITE_LOCAL, 1, type);
    site.slot = slot;
    return body.code().load(type, slot).probe("value", site, type);
  }

  void increment(IincInsnNode node) {
    Site read = body.site(Site.Kind.READ_LOCAL, Site.IMPLIED);
    read.slot = node.var;
    body.produce(read, INT);
    Site sum = body.site(Site.Kind.COMPUTE, Site.IMPLIED, INT);
    sum.operator = "+";
    body.produce(sum, INT);
    body.after(node, written(node.var, INT));
  }

  void field(FieldInsnNode node) {
    Type type = Type.getType(node.desc);
    Site site;
    switch (node.getOpcode()) {
      case Opcodes.GETSTATIC:
        site = body.site(Site.Kind.READ_FIELD, 1);
        body.produce(site, type);
        body.after(node, body.code().dup(type).probe("value", site, type));
        break;
      case Opcodes.PUTSTATIC:
        site = body.site(Site.Kind.WRITE_FIELD, 1, type);
        body.before(node, body.code().dup(type));
        body.after(node, body.code().probe("value", site, type));
        break;
      case Opcodes.GETFIELD:
        site = readFromObject(node, Site.Kind.READ_FIELD, type);
        break;
      default:
        site = writeField(node, type);
    }
    site.field = node;
  }

  void length(AbstractInsnNode node) {
    readFromObject(node, Site.Kind.LENGTH, INT);
  }

  void readElement(AbstractInsnNode node) {
    Type type = elementType(node.getOpcode() - Opcodes.IALOAD);
    Site site = body.site(Site.Kind.READ_ELEMENT, 3, OBJECT, INT);
    body.produce(site, type);
    body.before(node, body.code().op(Opcodes.DUP2));
    body.after(node, body.code().dupUnder(type, 2).probe("element", site, OBJECT, INT, type));
  }

  void writeElement(AbstractInsnNode node) {
    Type type = elementType(node.getOpcode() - Opcodes.IASTORE);
    Site site = body.site(Site.Kind.WRITE_ELEMENT, 3, OBJECT, INT, type);
    int scratch = body.scratchSlot;
    body.before(node, body.code().store(type, scratch).op(Opcodes.DUP2).load(type, scratch));
    body.after(node, body.code().take(type, scratch).probe("element", site, OBJECT, INT, type));
  }

  void newArray(AbstractInsnNode node) {
    Type[] dimensions = new Type[node instanceof MultiANewArrayInsnNode ? ((MultiANewArrayInsnNode) node).dims : 1];
    Arrays.fill(dimensions, INT);
    Site site = body.site(Site.Kind.NEW_ARRAY, 1, dimensions);
    body.produce(site, OBJECT);
    body.after(node, body.code().dup(OBJECT).probe("value", site, OBJECT));
  }

  private Site readFromObject(AbstractInsnNode node, Site.Kind kind, Type type) {
    Site site = body.site(kind, 2, OBJECT);
    body.produce(site, type);
    body.before(node, body.code().dup(OBJECT));
    body.after(node, body.code().dupUnder(type, 1).probe("field", site, OBJECT, type));
    return site;
  }

  private Site writeField(FieldInsnNode node, Type type) {
    Site site = body.site(Site.Kind.WRITE_FIELD, 2, OBJECT, type);
    int scratch = body.scratchSlot;
    Code before = body.code().store(type, scratch);
    Code after = body.code();
    if (site.operands[0].state == Operand.State.READY) {
      before.dup(OBJECT);
    } else {
      after.frame();
    }
    body.before(node, before.load(type, scratch));
    body.after(node, after.take(type, scratch).probe("field", site, OBJECT, type));
    return site;
  }

  /** Bytes, chars and shorts, whose opcodes come after the five types, are ints on the stack. */
  private static Type elementType(int offset) {
    return offset < Operation.TYPES.length ? Operation.TYPES[offset] : INT;
  }
}
