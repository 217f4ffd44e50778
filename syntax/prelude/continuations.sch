;; Prompts, aborts, and continuations that can be entered again. See `suspensions.sch` for what they are built on.

;; The key of the default tag is true, which the verifier can tell from all others. Any other is a box of its name.
(struct %continuation-prompt-tag (key))

(define-inline (continuation-prompt-tag? value) (%continuation-prompt-tag? value))
(define-inline (%tag-key tag) (%continuation-prompt-tag-key tag))

(define %default-tag (%continuation-prompt-tag #t))
(define-inline (default-continuation-prompt-tag) %default-tag)

(define-inline (make-continuation-prompt-tag [name (%absent)])
  (%expect 'make-continuation-prompt-tag [name symbol? (or (%absent? name) (symbol? name))])
  (%continuation-prompt-tag (box (if (%absent? name) #f name))))

;; A request to the nearest prompt with that key, which calls `receive` with the segment. `leaves?` is asked of each
;; `dynamic-wind` on the way whether it must clean up. After a capture the prompt goes on with the segment. A
;; replacement runs in the segment's stead, and an abort gives the arguments for the prompt's handler.
(struct %transfer (key receive leaves?))
(struct %capture %transfer ())
(struct %replacement %transfer ())
(struct %abort %transfer ())

(define (%leaves-all wind) #t)

;; What a segment is resumed with: the winds that it is in already, or true for all; and a thunk that hands over the
;; values, or false if it only goes on.
(define %kept-winds #t)
(define %deliver #f)

(define (%arrive! kept deliver)
  (set! %kept-winds kept)
  (set! %deliver deliver))

(define (%delivered?)
  (let ([deliver %deliver])
    (and deliver (begin (deliver) #t))))

(define-syntax-rule (%pass-wind passing wind before after)
  (let* ([request passing] [has-left? (%leaves-wind? request wind)])
    (when has-left? (after))
    (%suspend request)
    (when (or has-left? (and (%capture? request) (%returns-to? wind)))
      (let ([kept %kept-winds] [deliver %deliver])
        (before)
        (%arrive! kept deliver)))))

(define (%leaves-wind? request wind)
  (if (%transfer? request) ((%transfer-leaves? request) wind) (not (%switch? request))))

(define (%returns-to? wind)
  (and (list? %kept-winds) (not (memq wind %kept-winds))))

;; Prompts

(define-inline (call-with-continuation-prompt procedure [tag %default-tag] [handler #f] . arguments)
  (%expect 'call-with-continuation-prompt
           [procedure procedure?]
           [tag continuation-prompt-tag?]
           [handler "(or/c procedure? #f)" (or (not handler) (procedure? handler))])
  (%with-prompt (%tag-key tag) handler (apply procedure arguments)))

(define-syntax-rule (%with-prompt prompt-key handler body)
  (let ([key prompt-key])
    (%uses suspensions)
    (%serve-prompt key (%under-prompt key body) handler)))

(define-syntax-rule (%under-prompt key body)
  (%if-uses marks (car (%visit %push-marks! %pop-marks! key body)) (%delimit (λ () body))))

(define-syntax-rule (%serve-prompt key first handler)
  (let loop ([outcome first])
    (let ([request (car outcome)])
      (define (received) (%library-code ((%transfer-receive request) (cdr outcome))))
      (define (go-on) (loop (%under-prompt key (%resume (cdr outcome)))))
      (cond
        [(%finished? request) (%results request)]
        [(not (and (%transfer? request) (eq? (%transfer-key request) key))) (%suspend request) (go-on)]
        [(%capture? request) (received) (%arrive! #t #f) (go-on)]
        [(%replacement? request) (loop (%under-prompt key (received)))]
        [else (let ([arguments (received)])
                (cond
                  [handler (apply handler (%known (list? arguments) arguments))]
                  [else (%expect-abort-thunk arguments)
                        (loop (%under-prompt key (%library-code ((car arguments)))))]))]))))

(define (%expect-abort-thunk arguments)
  (unless (= (length arguments) 1)
    (%raise-with exn:fail:contract:arity
                 (format "call-with-continuation-prompt: result arity mismatch;\n ~a\n  expected: 1\n  received: ~a"
                         "expected number of values not received" (length arguments))
                 #f))
  (unless (and (procedure? (car arguments)) (procedure-arity-includes? (car arguments) 0))
    (%wrong-argument 'default-continuation-prompt-handler "(procedure-arity-includes/c 0)" (car arguments) #f)))

(define-inline (continuation-prompt-available? tag)
  (%expect 'continuation-prompt-available? [tag continuation-prompt-tag?])
  (%has-prompt? (%tag-key tag)))

(define-inline (%has-prompt? key)
  (%uses suspensions)
  (or (eq? key #t)
      (let ([found? #f])
        (%suspend (%capture key (λ (segment) (set! found? #t)) (λ (wind) #f)))
        found?)))

;; This comes before anything is left, so that the error is raised where the transfer was asked for.
(define-inline (%expect-prompt who key)
  (unless (%has-prompt? key) (%no-prompt who key (%place))))

(define (%no-prompt who key place)
  (%raise-with exn:fail:contract:continuation
               (format "~a: no corresponding prompt in the continuation\n  tag: #<continuation-prompt-tag~a>"
                       who (if (unbox key) (format ":~a" (unbox key)) ""))
               place))

;; Suspends for good.
(define-syntax-rule (%leave request) (begin (%suspend request) (%library-fault)))

(define-inline (abort-current-continuation tag . arguments)
  (%expect 'abort-current-continuation [tag continuation-prompt-tag?])
  (%expect-prompt 'abort-current-continuation (%tag-key tag))
  (%leave (%abort (%tag-key tag) (λ (segment) arguments) %leaves-all)))

;; Continuations

(define-syntax-rule (%delivered-values results) (%results (let ([all results]) (%known (not (%absent? all)) all))))

(define-inline (%call-with-continuation receiver key)
  (%uses suspensions)
  (let ([saved #f] [winds '()] [given (%absent)])
    (define (continuation-procedure . results)
      (%expect-prompt "continuation application" key)
      (let ([kept '()])
        (%leave (%replacement key
                              (λ (segment) (%arrive! kept (λ () (set! given results))) (%resume saved))
                              (λ (wind) (if (memq wind winds) (begin (set! kept (cons wind kept)) #f) #t))))))
    (%suspend (%capture key (λ (segment) (set! saved segment)) (λ (wind) (set! winds (cons wind winds)) #f)))
    (cond
      [(%delivered?) (%delivered-values given)]
      [saved (receiver continuation-procedure)]
      [else (%no-prompt 'call-with-current-continuation key (%place))])))

(define-syntax-rule (%composable segment given)
  (let ([continuation-procedure (λ results (%arrive! '() (λ () (set! given results))) (%resume segment))])
    continuation-procedure))

(define-inline (call-with-composable-continuation receiver [tag %default-tag])
  (%expect 'call-with-composable-continuation [receiver procedure?] [tag continuation-prompt-tag?])
  (%uses suspensions)
  (let ([saved #f] [given (%absent)])
    (%suspend (%capture (%tag-key tag) (λ (segment) (set! saved segment)) (λ (wind) #f)))
    (cond
      [(%delivered?) (%delivered-values given)]
      [saved (receiver (%composable saved given))]
      [else (%no-prompt 'call-with-composable-continuation (%tag-key tag) (%place))])))

;; Captures and leaves in one step. `receiver` gets the composable continuation, and gives what a request of that
;; `kind` gives its prompt.
(define-syntax-rule (%cut-continuation kind key receiver)
  (let ([given (%absent)] [receive receiver])
    (%expect-prompt 'call-with-composable-continuation key)
    (%suspend (kind key (λ (segment) (receive (%composable segment given))) %leaves-all))
    (%delivered?)
    (%delivered-values given)))
