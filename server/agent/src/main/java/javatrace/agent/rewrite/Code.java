package javatrace.agent.rewrite;

import javatrace.agent.log.Frame;
import javatrace.agent.log.Probes;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Instructions to be inserted. The method's own locals keep their slots, and a reference that an instruction may find
 * null is only ever duplicated, never reloaded: the JVM words a NullPointerException from where that reference came.
 */
final class Code {
  static final String FRAME = Type.getInternalName(Frame.class);
  static final Type OBJECT = Type.getType(Object.class);

  private static final String PROBES = Type.getInternalName(Probes.class);
  private static final String FRAME_TYPE = "L" + FRAME + ";";

  final InsnList list = new InsnList();
  private final int frameSlot;

  Code(int frameSlot) {
    this.frameSlot = frameSlot;
  }

  Code add(AbstractInsnNode node) {
    list.add(node);
    return this;
  }

  Code op(int opcode) {
    return add(new InsnNode(opcode));
  }

  Code dup(Type type) {
    return op(type.getSize() == 2 ? Opcodes.DUP2 : Opcodes.DUP);
  }

  /** Copies the top value to below the {@code entries} under it. */
  Code dupUnder(Type type, int entries) {
    return op((type.getSize() == 2 ? Opcodes.DUP2 : Opcodes.DUP) + entries);
  }

  Code load(Type type, int slot) {
    return add(new VarInsnNode(type.getOpcode(Opcodes.ILOAD), slot));
  }

  /** The last load from one of the recorder's slots. The interpreter keeps alive whatever a local still refers to. */
  Code take(Type type, int slot) {
    load(type, slot);
    return type.getSort() >= Type.ARRAY ? op(Opcodes.ACONST_NULL).store(type, slot) : this;
  }

  Code store(Type type, int slot) {
    return add(new VarInsnNode(type.getOpcode(Opcodes.ISTORE), slot));
  }

  Code frame() {
    return load(OBJECT, frameSlot);
  }

  Code number(int value) {
    if (value <= 5) {
      return op(Opcodes.ICONST_0 + value);
    } else if (value <= Short.MAX_VALUE) {
      return add(new IntInsnNode(value <= Byte.MAX_VALUE ? Opcodes.BIPUSH : Opcodes.SIPUSH, value));
    }
    return add(new LdcInsnNode(value));
  }

  /** Calls a method of {@link Probes} with the values of these types that are on the stack. */
  Code probe(String name, Site site, Type... values) {
    String descriptor = "(" + descriptorsOf(values) + FRAME_TYPE + "I)V";
    return frame().number(site.index).add(new MethodInsnNode(Opcodes.INVOKESTATIC, PROBES, name, descriptor));
  }

  /** Calls a method of {@link Probes} that takes the values on the stack and leaves a new frame. */
  Code newFrame(String name, int method, Type... values) {
    String descriptor = "(" + descriptorsOf(values) + "I)" + FRAME_TYPE;
    return number(method).add(new MethodInsnNode(Opcodes.INVOKESTATIC, PROBES, name, descriptor));
  }

  /** Whether {@link Probes} has a {@code call} and an {@code enter} for these values: an object, and an object or int. */
  static boolean hasOwnProbe(Type[] values) {
    if (values.length == 0 || values.length > 2 || values[0].getSort() < Type.ARRAY) {
      return false;
    }
    int last = values[values.length - 1].getSort();
    return last <= Type.INT || last >= Type.ARRAY;
  }

  /** The parameters of a method, after its receiver if it has one. */
  static Type[] operandsOf(String descriptor, boolean hasReceiver) {
    return Type.getArgumentTypes(hasReceiver ? "(Ljava/lang/Object;" + descriptor.substring(1) : descriptor);
  }

  /** Calls a method of the {@link Frame} on the stack that returns it. */
  Code chain(String name, String parameters) {
    return add(new MethodInsnNode(Opcodes.INVOKEVIRTUAL, FRAME, name, "(" + parameters + ")" + FRAME_TYPE));
  }

  /** Adds the value on the stack to the list that the frame under it is building. */
  Code addValue(Type type) {
    return chain("add", descriptorOf(type));
  }

  /** Adds the values in consecutive slots. */
  Code addLocals(Type[] types, int firstSlot) {
    int slot = firstSlot;
    for (Type type : types) {
      load(type, slot).addValue(type);
      slot += type.getSize();
    }
    return this;
  }

  Code call(Site site) {
    return number(site.index).add(new MethodInsnNode(Opcodes.INVOKEVIRTUAL, FRAME, "call", "(I)V"));
  }

  private static String descriptorsOf(Type[] types) {
    String all = "";
    for (Type type : types) {
      all = all.concat(descriptorOf(type));
    }
    return all;
  }

  private static String descriptorOf(Type type) {
    if (type.getSort() >= Type.ARRAY) {
      return "Ljava/lang/Object;";
    }
    return type.getSort() <= Type.INT ? "I" : type.getDescriptor();
  }
}
