package analyzer

// Uncast strips the casts that the engine inserted over an expression.
func Uncast(expr Expr) Expr {
	for {
		cast, ok := expr.(*Cast)
		if !ok || !cast.Implicit() {
			return expr
		}
		expr = cast.Operand
	}
}
