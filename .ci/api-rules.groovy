// Tells japicmp what it does not know of Java.
import static japicmp.model.JApiCompatibilityChangeType.METHOD_ABSTRACT_ADDED_IN_IMPLEMENTED_INTERFACE
import static japicmp.model.JApiCompatibilityChangeType.METHOD_ADDED_TO_INTERFACE

// A class within an interface is marked public, but no user can name it if the interface is not.
def isHidden
isHidden = { type ->
  def outer = type.declaringClass
  outer != null && (javassist.Modifier.isPackage(outer.modifiers) || isHidden(outer))
}
jApiClasses.removeAll { it.oldClass.present && isHidden(it.oldClass.get()) }

// No user can implement a sealed type, so a new abstract method breaks nobody; but sealing a type
// that was open breaks everyone who did.
def isSealed = { it.classFile2.getAttribute('PermittedSubclasses') != null }
def additions = [METHOD_ADDED_TO_INTERFACE, METHOD_ABSTRACT_ADDED_IN_IMPLEMENTED_INTERFACE]

for (type in jApiClasses.findAll { it.oldClass.present && it.newClass.present }) {
  def was = type.oldClass.get()
  if (isSealed(was)) {
    for (part in [type] + type.methods) {
      part.compatibilityChanges.removeAll { it.type in additions }
    }
  } else if (was.interface && isSealed(type.newClass.get())) {
    throw new IllegalStateException("${type.fullyQualifiedName} is now sealed")
  }
}
return jApiClasses
