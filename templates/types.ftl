<#-- The primitive types that templates are expanded for, and the macro that starts each copy. -->
<#assign
  double = {"type": "double", "Name": "Double", "Box": "Double", "real": true, "size": 64,
            "top": "Double.POSITIVE_INFINITY", "bottom": "Double.NEGATIVE_INFINITY",
            "toBits": "Double.doubleToRawLongBits", "fromBits": "Double.longBitsToDouble"}
  float = {"type": "float", "Name": "Float", "Box": "Float", "real": true, "size": 32,
           "top": "Float.POSITIVE_INFINITY", "bottom": "Float.NEGATIVE_INFINITY",
           "toBits": "Float.floatToRawIntBits", "fromBits": "Float.intBitsToFloat"}
  long = {"type": "long", "Name": "Long", "Box": "Long", "real": false, "size": 64,
          "top": "Long.MAX_VALUE", "bottom": "Long.MIN_VALUE"}
  int = {"type": "int", "Name": "Int", "Box": "Integer", "real": false, "size": 32,
         "top": "Integer.MAX_VALUE", "bottom": "Integer.MIN_VALUE"}
  short = {"type": "short", "Name": "Short", "Box": "Short", "real": false, "size": 16,
           "top": "Short.MAX_VALUE", "bottom": "Short.MIN_VALUE"}
  byte = {"type": "byte", "Name": "Byte", "Box": "Byte", "real": false, "size": 8,
          "top": "Byte.MAX_VALUE", "bottom": "Byte.MIN_VALUE"}
  reals = [double, float]
  integers = [long, int]
  numbers = reals + integers
  keys = integers + [short, byte]
  all = reals + keys
>

<#-- The integer type that holds the bits of t. -->
<#function bits t><#return t.real?then((t.size == 64)?then(long, int), t)></#function>

<#-- Sends what follows to the class of this name, beside the template's own place. -->
<#macro file name>
<@pp.changeOutputFile name=name + ".java"/>
// Generated from ${pp.sourceFileName}. Edit the template.
</#macro>
