package javatrace.agent.rewrite;

import java.util.Collections;
import javatrace.agent.log.CallSite;
import javatrace.agent.log.Dispatch;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Sites and probes for calls. The call itself stays where it is, so stack traces and caller checks do not change. */
final class Calls {
  private static final Type OBJECT = Code.OBJECT;

  private final Body body;

  Calls(Body body) {
    this.body = body;
  }

  void invoke(MethodInsnNode node) {
    if (node.name.equals("<init>")) {
      construct(node);
      return;
    }
    int opcode = node.getOpcode();
    Dispatch dispatch =
        opcode == Opcodes.INVOKESTATIC
            ? Dispatch.STATIC
            : opcode == Opcodes.INVOKESPECIAL ? Dispatch.SPECIAL : Dispatch.VIRTUAL;
    call(node, node.desc, target(node.owner, node.name, node.desc, dispatch));
    result(node, Type.getReturnType(node.desc));
  }

  void invokeDynamic(InvokeDynamicInsnNode node) {
    if (node.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")) {
      Handle code = (Handle) node.bsmArgs[1];
      call(node, node.desc, target(code.getOwner(), code.getName(), code.getDesc(), Dispatch.LAMBDA));
    } else {
      call(node, node.desc, target(node.bsm.getOwner(), node.name, node.desc, Dispatch.DYNAMIC));
    }
    result(node, Type.getReturnType(node.desc));
  }

  private void construct(MethodInsnNode node) {
    int argumentEntries = (Type.getArgumentsAndReturnSizes(node.desc) >> 2) - 1;
    boolean chained = body.stack.peek(argumentEntries).state == Operand.State.UNCONSTRUCTED_THIS;
    call(node, node.desc, target(node.owner, node.name, node.desc, chained ? Dispatch.CHAIN : Dispatch.NEW));
    Operand object = body.stack.pop(OBJECT)[0];
    Site site = body.site(Site.Kind.RESULT, 1);
    Code after = body.code();
    if (chained) {
      if (body.afterChain != null) {
        throw new UnsupportedOperationException("it calls super(…) in more than one place");
      }
      body.beforeChain = new LabelNode();
      body.afterChain = new LabelNode();
      body.before(node, body.code().add(body.beforeChain));
      after.add(body.afterChain).load(OBJECT, 0).probe("constructed", site, OBJECT);
    } else {
      after.op(body.stack.peek(0) == object ? Opcodes.DUP : Opcodes.ACONST_NULL).probe("result", site, OBJECT);
    }
    body.after(node, after);
    body.stack.replace(object, Operand.from(site, Operand.State.READY));
    body.unconstructed.values().removeAll(Collections.singleton(object));
  }

  private void call(AbstractInsnNode node, String descriptor, CallSite target) {
    Type[] operands = Code.operandsOf(descriptor, target.hasReceiver);
    Site site = body.site(Site.Kind.CALL, operands.length, operands);
    site.call = target;
    site.descriptor = descriptor;
    if (Code.hasOwnProbe(operands)) {
      body.before(node, body.code().op(operands.length == 1 ? Opcodes.DUP : Opcodes.DUP2).probe("call", site, operands));
    } else {
      body.before(node, listOperands(site, Type.getArgumentTypes(descriptor)));
    }
  }

  private Code listOperands(Site site, Type[] arguments) {
    int[] slots = new int[arguments.length + 1];
    slots[0] = body.scratchSlot;
    for (int i = 0; i < arguments.length; i++) {
      slots[i + 1] = slots[i] + arguments[i].getSize();
    }
    Code code = body.code();
    for (int i = arguments.length - 1; i >= 0; i--) {
      code.store(arguments[i], slots[i]);
    }
    if (site.call.hasReceiver) {
      code.dup(OBJECT).frame().op(Opcodes.SWAP).chain("begin", OBJECT.getDescriptor());
    } else {
      code.frame().chain("begin", "");
    }
    code.addLocals(arguments, body.scratchSlot).call(site);
    for (int i = 0; i < arguments.length; i++) {
      code.take(arguments[i], slots[i]);
    }
    return code;
  }

  private void result(AbstractInsnNode node, Type type) {
    if (type.getSort() == Type.VOID) {
      body.after(node, body.code().probe("result", body.site(Site.Kind.RESULT, 0)));
      return;
    }
    Site site = body.site(Site.Kind.RESULT, 1);
    body.produce(site, type);
    body.after(node, body.code().dup(type).probe("result", site, type));
  }

  private static CallSite target(String owner, String name, String descriptor, Dispatch dispatch) {
    return new CallSite(Type.getObjectType(owner).getClassName(), name, descriptor, dispatch);
  }
}
