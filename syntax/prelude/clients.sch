;; What a client under Racket could do, though no program that scvc builds does. Only open verification is affected.

;; Marks the value of a definition as the library's state, which any client can get at.
(define-syntax-rule (%reachable-by-clients value) value)

;; False when the program runs, but anything to the verifier.
(define %client-answer (%reachable-by-clients (box #f)))
(define-syntax-rule (%client-choice) (unbox %client-answer))

;; The client may call a function that the library itself never does.
(define %given-to-client (%reachable-by-clients (box #f)))
(define-syntax-rule (%give-to-client function) (when function (set-box! %given-to-client function)))

;; False when the program runs. The verifier doubts it of an object that may be a client's chaperone.
(define-syntax-rule (%may-be-chaperone? value) (not (eq? value value)))

;; The guard of a struct type gets the name of the subtype that is being made.
(define-syntax-rule (%name-of-any-subtype name)
  (let ([other (%client-choice)]) (if (symbol? other) other name)))
