#lang racket
;; expect: output
;; Prompts, tags, aborts, composable continuations and `racket/control`.
(require racket/control)
(define-syntax-rule (try body) (with-handlers ([exn:fail? exn-message]) body))
(define outer (make-continuation-prompt-tag 'outer))
(define inner (make-continuation-prompt-tag))
(define (noted name thunk) (dynamic-wind (λ () (printf "<~a" name)) thunk (λ () (printf "~a>" name))))

(call/prompt (λ (a b) (+ 1 (call/prompt (λ () (noted 'w (λ () (abort/cc outer a b)))) inner))) outer list 1 2)
(call/prompt (λ () (+ 1 (abort/cc (default-continuation-prompt-tag) (λ () (abort 4 5))))))
(try (noted 'never-left (λ () (try (abort/cc outer 1)))))
(try (call/comp void inner))
(try ((call/prompt (λ () (call/cc values outer)) outer) 1))
(try (call/prompt (λ () (abort/cc inner 1)) inner))
(list (continuation-prompt-available? outer) (prompt-at outer (continuation-prompt-available? outer)))
(+ 1 (prompt-at outer (* 2 (call/cc (λ (k) (+ 100 (k 5))) outer))))

(prompt (+ 1 (call/comp (λ (k) (k (k 1))))))
(+ 1 (shift k (k (k 1))))
(reset (cons 'a (reset (shift f (shift g '())))))
(reset0 (cons 'a (reset0 (shift0 f (shift0 g '())))))
(prompt (for-each (λ (x) (control k (cons x (k #f)))) '(1 2 3)) '())
(reset (for-each (λ (x) (shift k (cons x (k #f)))) '(1 2 3)) '())
(prompt0 (+ 2 (prompt0 (control0 k (control0 j (k (j 1)))))))
(reset-at outer (+ 1 (reset-at inner (* 2 (shift-at outer k (k (k 5)))))))
(% (+ 2 (fcontrol 5)) (λ (value k) (k (* value 2))))
(spawn (λ (cut) (+ 1 (cut (λ (k) (k (k 1)))))))
(splitter (λ (leave capture) (+ 1 (capture (λ (k) (leave (λ () (k 5))))))))

(define level (make-parameter 'top))
(define resume (reset (noted 'r (λ () (parameterize ([level 'inside]) (list (shift k k) (level)))))))
(list (level) (resume 1) (parameterize ([level 'other]) (resume 2)))
(define plain (reset (begin (shift k k) (level))))
(parameterize ([level 'caller]) (plain #f))
(define guarded (reset (with-handlers ([number? -]) (raise (shift k k)))))
(list (guarded 1) (with-handlers ([symbol? list]) (guarded 'through)))
(prompt (parameterize ([level 'own]) (let ([n (call/comp (λ (k) (parameterize ([level 'between]) (k 1))))]) (list n (level)))))

;; A stream made by `shift` does not grow with each element.
(let loop ([next (reset (for ([i 20000]) (shift k (cons i k))) #f)] [sum 0])
  (if next (loop ((cdr next) #f) (+ sum (car next))) sum))
(abort-current-continuation (default-continuation-prompt-tag) (λ () (displayln "the module ends here")))
'unreached
;;> <ww>'(1 2)
;;> 4
;;> 5
;;> <never-leftnever-left>"abort-current-continuation: no corresponding prompt in the continuation\n  tag: #<continuation-prompt-tag:outer>"
;;> "call-with-composable-continuation: no corresponding prompt in the continuation\n  tag: #<continuation-prompt-tag>"
;;> "continuation application: no corresponding prompt in the continuation\n  tag: #<continuation-prompt-tag:outer>"
;;> "default-continuation-prompt-handler: contract violation\n  expected: (procedure-arity-includes/c 0)\n  given: 1"
;;> '(#f #t)
;;> 11
;;> 4
;;> 2
;;> 3
;;> '(a)
;;> '()
;;> '(3 2 1)
;;> '(1 2 3)
;;> 3
;;> 23
;;> 12
;;> 3
;;> 6
;;> <rr><rr><rr>'(top (1 inside) (2 inside))
;;> 'caller
;;> '(-1 (through))
;;> '((1 own) own)
;;> 199990000
;;> the module ends here
