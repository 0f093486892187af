@sg	<agr num> = sing! ; one
@pl	<agr num> = plur!
@PRES	<mode> = ind!
#many	NP_0.t:<agr num>=plur!
